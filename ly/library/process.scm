;;; ly-score:process, and the two hooks by which another program can take over from it:
;;;   ly-score:receiver   gets a description of the work; nothing is engraved or created.
;;;   ly-score:scheduler  gets the books, and makes those that it wants, perhaps with wishes (see books.scm).
;;;                       Each returns the files that it depends on.
;;; Needs: basics books generators instruments mistakes reading specification staves
;;; Offers: ly-score:process

(define FORMAT 1)

(define (keywords)
  "Each with its default, a test, and what it must be."
  (define (output-of kind)
    (lambda (value) (and (ly:output-def? value) (eq? (ly:output-def-lookup value 'output-def-kind) kind))))
  (define (size? value) (and (real? value) (positive? value)))
  (let ((switch (list #f (const #t) ""))
        (table (list '() list? "a list"))
        (paper (list #{ \paper { } #} (output-of 'paper) "a \\paper block"))
        (layout (list #{ \layout { } #} (output-of 'layout) "a \\layout block")))
    (record 'transpose? switch 'include-score? switch 'include-parts? switch 'include-midi? switch
            'score-size (list 12 (lambda (value) (or (size? value) (eq? value 'fit))) "a size in points, or 'fit")
            'part-size (list 24 size? "a size in points")
            'score-paper paper 'part-paper paper 'score-layout layout 'part-layout layout
            'frontmatter (list '() (lambda (value) (or (markup-list? value) (markup? value))) "a markup list")
            'part-overrides table 'names table 'group-names table 'extra-parts table 'marks-above table
            'format (list FORMAT (lambda (value) (and (integer? value) (<= value FORMAT)))
                          "1: a later format needs the ly-score folder of a later lyscore"))))

(define (parse-keywords arguments)
  (let ((known (keywords)))
    (let next ((arguments arguments) (options (map (lambda (entry) (cons (car entry) (cadr entry))) known)))
      (cond ((null? arguments) options)
            ((not (and (keyword? (car arguments)) (pair? (cdr arguments))))
             (fail "after its five arguments ly-score:process takes keywords, each with a value, not ~s"
                   (car arguments)))
            (else
             (let* ((name (keyword->symbol (car arguments)))
                    (value (cadr arguments))
                    (entry (or (field known name)
                               (fail "unknown keyword #:~a; did you mean #:~a?" name (nearest name (map car known))))))
               (unless ((cadr entry) value)
                 (fail "#:~a must be ~a" name (caddr entry)))
               (next (cddr arguments)
                     (acons name (if (and (eq? name 'frontmatter) (markup? value)) (list value) value) options))))))))

(define (parse-work prefix header part-header movements ensemble . arguments)
  (let ((options (parse-keywords arguments)))
    (unless (string? prefix)
      (fail "the prefix of the output files must be a string, not ~s" prefix))
    (for-each checked-names (list (field options 'names) (field options 'group-names)))
    (for-each (lambda (entry) (parse-player (car entry)))
              (checked-list (field options 'part-overrides)
                            (lambda (entry) (and (pair? entry) (alist? (cdr entry))))
                            "#:part-overrides" "`((timpani . ((paper . ,myPaper))))"))
    (checked-list (field options 'extra-parts)
                  (lambda (entry) (and (list? entry) (= (length entry) 2) (symbol? (cadr entry))))
                  "#:extra-parts" "'((horn-in-e-flat1 horn-in-f))")
    (with options
          'states-format? (memq #:format arguments)
          'prefix prefix
          'header (checked-header header)
          'part-header (checked-header part-header)
          'movements (parse-movements movements)
          'ensemble (parameterize ((current-work options)) (parse-item ensemble)))))

(define (create-files)
  (for-each (lambda (movement)
              (let ((folder (field movement 'folder)))
                (create-file folder "time_signature")
                (for-each (lambda (player)
                            (and=> (generator-kind (field player 'instrument))
                                   (lambda (kind) (create-player-files player kind folder))))
                          (players-in (option 'ensemble)))))
            (option 'movements)))

(define (check-project main)
  "A generator of the project's own may read any file."
  (let* ((players (players-in (option 'ensemble)))
         (kinds (map (lambda (player) (generator-kind (field player 'instrument))) players)))
    (for-each player-called (option 'marks-above))
    (when (every identity kinds)
      (check-unused-files main (map (lambda (plan) (field plan 'stem)) (append-map staff-plans players kinds))))))

(define (description)
  (define (staves player folder tag)
    (let ((kind (generator-kind (field player 'instrument))))
      (if kind
          (read-staves player kind folder tag)
          (let ((music (own-generator-music player folder (if (eq? tag 'part) 'part 'concert))))
            (if music (list (record 'stem (field player 'stem) 'lyrics '() 'properties '() 'music music)) '())))))
  (with (current-work) 'instrument instrument-for 'timeline read-timeline 'staves staves))

(define (reporting location thunk)
  "Run THUNK, and show a failure as an error at LOCATION."
  (catch 'ly-score-error thunk (lambda (error message) (ly:parser-error message location))))

(define (scheduled-book book location)
  (with book 'make (lambda wishes
                     (set! consulted-files library-files)
                     (set! faulty-files '())
                     (reporting location (lambda () (apply (field book 'make) wishes)))
                     (delete-duplicates consulted-files))))

(define (ly-score:process . arguments)
  (define location (*location*))
  (define (hook name) (let ((value (ly:parser-lookup name))) (and (procedure? value) value)))
  (define receiver (hook 'ly-score:receiver))
  (define (process)
    (when (< (length (take-while (negate keyword?) arguments)) 5)
      (fail "ly-score:process needs a prefix, two headers, the movements and an instrument specification"))
    (parameterize ((current-work (with (apply parse-work arguments)
                                       'root (dirname (car (ly:input-file-line-char-column location)))
                                       'read-only? receiver
                                       'holdings (make-hash-table)
                                       'readings (make-hash-table))))
      (create-files)
      (check-project (car (ly:input-file-line-char-column location)))
      (cond (receiver (receiver (description)) (check-files))
            ((hook 'ly-score:scheduler)
             => (lambda (scheduler) (scheduler (map (lambda (book) (scheduled-book book location)) (books)))))
            (else (for-each (lambda (book) (when (field book 'wanted?) ((field book 'make)))) (books))))))
  (reporting location process)
  *unspecified*)
