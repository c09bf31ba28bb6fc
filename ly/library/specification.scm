;;; Checks the arguments of ly-score:process, and makes records of them.
;;; An item of the ensemble has a type: group, pair, player or music.
;;; Needs: basics instruments names
;;; Offers: current-work option given-names stem-of make-player parse-player parse-item players-in player-called
;;;   checked-list checked-header checked-names parse-movements header-module

;; The project that is being processed.
(define current-work (make-parameter '()))

(define (option name)
  (field (current-work) name))

(define (given-names table id)
  (let ((entry (find (lambda (entry) (equal? (text-of (car entry)) id)) (or (option table) '()))))
    (if entry
        (map cons '(name short-name) (cdr entry))
        '())))

(define (stem-of instrument number)
  (string-append (field instrument 'key) (if number (text-of number) "")))

(define (make-player instrument given-number)
  (let* ((number (and (not (member given-number '(#f "" ()))) given-number))
         (stem (stem-of instrument number)))
    (append (given-names 'names stem)
            (record 'type 'player 'stem stem 'number number 'instrument instrument
                    'name (full-name instrument number) 'short-name (short-name instrument number)
                    'plain-name (full-name instrument number) 'plain-short-name (short-name instrument number)))))

(define (make-pair instrument numbers)
  (let* ((players (map (lambda (number) (make-player instrument number)) numbers))
         (stems (map (lambda (player) (field player 'stem)) players))
         (both (string-join (map text-of numbers) ", "))
         (name (full-name (in-the-plural instrument) both)))
    (define (joined name) (apply named-once (map (lambda (player) (field player name)) players)))
    (append (given-names 'names (string-join stems "+"))
            (record 'type 'pair 'players players 'plain-name name 'plain-short-name (short-name instrument both))
            (if (any (lambda (stem) (pair? (given-names 'names stem))) stems)
                (record 'name (joined 'name) 'short-name (joined 'short-name))
                (record 'name name 'short-name (short-name instrument both))))))

(define (parse-player item)
  (if (pair? item)
      (make-player (instrument-for (car item)) (cdr item))
      (make-player (instrument-for item) #f)))

(define (parse-group context id items)
  (unless (or (eq? context 'Parallel) (ly:context-def? (ly:output-def-lookup (option 'score-layout) context)))
    (fail "unknown group ~a; did you mean ~a? (A numbered player is written (violin . \"I\"), with a dot.)"
          context (nearest context '(Parallel StaffGroup ChoirStaff GrandStaff PianoStaff SquareGroup LineGroup))))
  (append (given-names 'group-names id)
          (record 'type 'group 'context context 'id id 'items (map-in-order parse-item items))))

(define (parse-item item)
  (define (atom? value) (not (or (pair? value) (null? value))))
  (let ((rest (and (pair? item) (symbol? (car item)) (cdr item))))
    (cond ((ly:music? item) (record 'type 'music 'music item))
          ((or (symbol? item) (and rest (atom? rest))) (parse-player item))
          ((and (pair? rest) (atom? (car rest)) (atom? (cdr rest)))
           (make-pair (instrument-for (car item)) (list (car rest) (cdr rest))))
          ((and (pair? rest) (list? rest) (string? (car rest))) (parse-group (car item) (car rest) (cdr rest)))
          (else (fail "~s is not an item of an instrument specification; write viola, (violin . \"I\"), ~a"
                      item "(oboe . (1 . 2)) or (StaffGroup \"name\" item ...)")))))

(define (items-in item)
  "An item and all inside it."
  (cons item (append-map items-in (or (field item 'items) (field item 'players) '()))))

(define (players-in item)
  (delete-duplicates (filter (lambda (inner) (eq? (field inner 'type) 'player)) (items-in item))
                     (lambda (a b) (equal? (field a 'stem) (field b 'stem)))))

(define (player-called id)
  "By the name of their file, or as the ensemble lists them."
  (let* ((stem (if (pair? id) (field (parse-player id) 'stem) (text-of id)))
         (players (players-in (option 'ensemble))))
    (or (find (lambda (player) (equal? (field player 'stem) stem)) players)
        (fail "there is no player ~a; did you mean ~a?"
              stem (nearest stem (map (lambda (player) (field player 'stem)) players))))))

(define (checked-list entries valid? what example)
  (let ((wrong (if (list? entries) (remove valid? entries) (list entries))))
    (when (pair? wrong)
      (fail "~s does not belong in ~a; write, for instance, ~a" (car wrong) what example))
    entries))

(define (checked-header header)
  (checked-list header
                (lambda (entry) (and (list? entry) (= (length entry) 2) (symbol? (car entry))))
                "a header" "'((title \"Quintet\"))"))

(define (checked-names names)
  (checked-list names
                (lambda (entry) (and (list? entry) (<= 2 (length entry) 3) (every markup? (cdr entry))))
                "a list of names" "'((horn1 \"Corno I\" \"Cor. I\"))"))

(define (parse-movements movements)
  (map (lambda (movement)
         (record 'folder (car movement) 'header (if (null? (cdr movement)) '() (checked-header (cadr movement)))))
       (checked-list movements
                     (lambda (entry) (and (list? entry) (<= 1 (length entry) 2) (string? (car entry))))
                     "the list of movements" "'((\"slow\" ((piece \"I. Adagio\"))))")))

(define (header-module header)
  "A header as LilyPond keeps it."
  (let ((module (make-module)))
    (for-each (lambda (entry) (module-define! module (car entry) (cadr entry))) header)
    module))
