;;; The score, the parts and the MIDI files.

(define (book-header header . added)
  "On top of the file's own \\header."
  (let* ((shared (ly:parser-lookup '$defaultheader))
         (entries (if (module? shared) (ly:module->alist shared) '())))
    (header-module (append (zip (map car entries) (map cdr entries)) added header))))

(define (movement-heading movement paper text)
  "The title of a movement that has no music, as it would stand above the music, and TEXT under it."
  (list (make-column-markup
         (list (make-override-markup
                (append (map (lambda (entry) (cons (symbol-append 'header: (car entry)) (cadr entry)))
                             (field movement 'header))
                        '((header:piece . "")))
                (ly:output-def-lookup paper 'scoreTitleMarkup ""))
               (make-vspace-markup 0.5)
               (make-fill-line-markup (list (make-fontsize-markup 2 (main-font text))))
               (make-vspace-markup 1)))))

(define (make-score music output movement)
  "The work's opus number stands above its first movement alone."
  (let ((score (scorify-music music))
        (later? (not (eq? movement (car (option 'movements))))))
    (ly:score-add-output-def! score output)
    (ly:score-set-header! score (header-module (append (if later? '((opus #f)) '()) (field movement 'header))))
    score))

(define (print-book name paper header contents)
  (check-files)
  (ly:book-process (apply ly:make-book paper header (reverse contents))
                   (ly:parser-lookup '$defaultpaper) (ly:parser-lookup '$defaultlayout) name)
  (ly:reset-all-fonts))

(define (movement-score movement view)
  "The music of a movement's score, or #f if no one plays."
  (let* ((folder (field movement 'folder))
         (staves (item-music (option 'ensemble) folder view)))
    (and staves (not (time-sig-row? staves)) (with-timeline staves folder view))))

(define (score-header)
  "Whether the score is transposed is printed only where that makes a difference."
  (let ((header (book-header (option 'header)
                             (list 'transposition (if (option 'transpose?) "Transposed Score" "Score in C")))))
    (unless (every (lambda (player) (equal? (view-interval (field player 'instrument) 'part) MIDDLE-C))
                   (players-in (option 'ensemble)))
      (module-define! header 'ly-score-notice (module-ref header 'transposition)))
    header))

(define (engrave-score name)
  (let* ((movements (option 'movements))
         (music (map-in-order (lambda (movement)
                                (movement-score movement (if (option 'transpose?) 'transposed 'concert)))
                              movements))
         (played (filter identity music))
         (size (option 'score-size))
         (paper (sized-paper (option 'score-paper)
                             (if (eq? size 'fit) (fitting-size (option 'score-paper) played) size))))
    (fit-indents! paper played)
    (print-book name paper (score-header)
                (append (if (null? (option 'frontmatter)) '() (list (option 'frontmatter)))
                        (map (lambda (movement music)
                               (if music
                                   (make-score music (option 'score-layout) movement)
                                   (movement-heading movement paper " ")))
                             movements music)))))

(define (part-override player name)
  (any (lambda (entry)
         (and (equal? (field (parse-player (car entry)) 'stem) (field player 'stem))
              (and=> (field (cdr entry) name) (lambda (value) (if (pair? value) (car value) value)))))
       (option 'part-overrides)))

(define (engrave-part name player)
  (let* ((header (book-header (option 'part-header) (list 'instrument (main-font (on-one-line (field player 'name))))))
         (paper (sized-paper (or (part-override player 'paper) (option 'part-paper)) (option 'part-size)))
         (layout (part-layout (or (part-override player 'layout) (option 'part-layout)))))
    (define (movement-part movement)
      (let* ((folder (field movement 'folder))
             (music (solo-music player folder 'part)))
        (if music
            (make-score (with-timeline music folder 'part) layout movement)
            (movement-heading movement paper "Tacet"))))
    (print-book name paper header
                (with-fluids ((ly-score:part-header header))
                  (map-in-order movement-part (option 'movements))))))

(define (write-midi name)
  "One file for a work in one movement, else one for each, named by its folder."
  (for-each (lambda (movement)
              (let* ((folder (field movement 'folder))
                     (music (movement-sound folder)))
                (when music
                  (print-book (if (null? (cdr (option 'movements))) name (string-append name "-" (basename folder)))
                              (option 'score-paper)
                              (book-header (option 'header))
                              (list (make-score music (performance-settings) movement))))))
            (option 'movements)))

(define (weight-of players)
  "The size of their files in bytes: a measure of the work in a book."
  (sum (append-map (lambda (player)
                     (append-map (lambda (plan)
                                   (map (lambda (movement)
                                          (let ((found (stat (path-of (field movement 'folder) (field plan 'stem)) #f)))
                                            (if found (stat:size found) 0)))
                                        (option 'movements)))
                                 (staff-plans player (generator-kind (field player 'instrument)))))
                   players)))

(define (books)
  "All that can be made, each with a procedure that makes it, and whether the project asks for it."
  (define prefix (option 'prefix))
  (define players (players-in (option 'ensemble)))
  (define (book kind name keyword weight make . fields)
    (apply record 'kind kind 'name name 'wanted? (and (option keyword) #t) 'weight weight
           'make (lambda () (make name)) fields))
  (cons* (book 'score prefix 'include-score? (weight-of players) engrave-score)
         (book 'midi prefix 'include-midi? (quotient (weight-of players) 10) write-midi)
         (map (lambda (player)
                (let ((stem (field player 'stem)))
                  (book 'part (string-append prefix "-" stem) 'include-parts? (weight-of (list player))
                        (lambda (name) (engrave-part name player))
                        'stem stem)))
              (remove (lambda (player) (field (field player 'instrument) 'skip-part?)) players))))
