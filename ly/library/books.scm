;;; The score, the parts and the MIDI files. Each is made with wishes, a record that may hold another name for its file,
;;; as (an instrument's id), bars (the first and last number) with a movement's number, and crop (no title or page).
;;; Needs: basics excerpts generators headings instruments names paper reading rewriting sound specification staves
;;;   timeline transposition turns
;;; Offers: books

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

(define (afterword header)
  "The header's text for the end of a score, such as further verses: a markup list for each of its paragraphs."
  (let ((text (and=> (assq 'afterword header) cadr)))
    (cond ((not text) '())
          ((string? text)
           (map (lambda (lines)
                  (list (make-column-markup
                         (cons (make-vspace-markup 1)
                               (map (lambda (line) (main-font (make-wordwrap-string-markup line))) lines)))))
                (remove (lambda (lines) (string-null? (car lines)))
                        (runs (lambda (a b) (not (or (string-null? a) (string-null? b))))
                              (string-split text #\newline)))))
          (else (list (list text))))))

(define (with-afterwords contents movements header)
  (append (append-map (lambda (content movement) (cons content (afterword (field movement 'header))))
                      contents movements)
          (afterword header)))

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

(define (wished-movements wishes)
  (let ((number (field wishes 'movement))
        (movements (option 'movements)))
    (cond ((not (field wishes 'bars)) movements)
          ((and (not number) (pair? (cdr movements)))
           (fail "there are ~a movements, so the bars need a movement's number" (length movements)))
          ((> (or number 1) (length movements))
           (fail "there is no movement ~a; the last is ~a" number (length movements)))
          (else (list (list-ref movements (1- (or number 1))))))))

(define (print-excerpt name paper header layout movement music view wishes)
  (let* ((folder (field movement 'folder))
         (timeline (read-timeline folder (tag-of view)))
         (bars (and music (apply window music timeline folder (field wishes 'bars))))
         (lines (if bars
                    (window-lines bars layout)
                    (movement-heading movement paper "Tacet"))))
    (for-each (lambda (entry) (ly:output-def-set-variable! paper (car entry) (cdr entry)))
              (acons 'ragged-bottom #t (if (field wishes 'crop) CROPPED '())))
    (when bars
      (module-define! header 'instrument (words (module-ref header 'instrument #f) (bracketed (window-label bars)))))
    (print-book name paper header
                (if (or (field wishes 'crop) (not bars) (not (assq 'piece (field movement 'header))))
                    (list lines)
                    (list (movement-heading movement paper "") lines)))))

(define CROPPED
  (record 'page-breaking ly:one-page-breaking 'bookTitleMarkup #f 'top-margin 1 'bottom-margin 1
          'oddHeaderMarkup #f 'evenHeaderMarkup #f 'oddFooterMarkup #f 'evenFooterMarkup #f))

(define (engrave-score name wishes)
  (let* ((movements (wished-movements wishes))
         (view (if (option 'transpose?) 'transposed 'concert))
         (music (map-in-order (lambda (movement) (movement-score movement view)) movements))
         (played (filter identity music))
         (size (option 'score-size))
         (paper (sized-paper (option 'score-paper)
                             (if (eq? size 'fit) (fitting-size (option 'score-paper) played) size))))
    (fit-indents! paper played)
    (if (field wishes 'bars)
        (print-excerpt name paper (score-header) (option 'score-layout) (car movements) (car music) view wishes)
        (print-book name paper (score-header)
                    (append (if (null? (option 'frontmatter)) '() (list (option 'frontmatter)))
                            (with-afterwords (map (lambda (movement music)
                                                    (if music
                                                        (make-score music (option 'score-layout) movement)
                                                        (movement-heading movement paper " ")))
                                                  movements music)
                                             movements (option 'header)))))))

(define (part-override player name)
  (any (lambda (entry)
         (and (equal? (field (parse-player (car entry)) 'stem) (field player 'stem))
              (and=> (field (cdr entry) name) (lambda (value) (if (pair? value) (car value) value)))))
       (option 'part-overrides)))

(define (engrave-part name usual wishes)
  (let* ((player (if (field wishes 'as) (rewritten-player usual (field wishes 'as)) usual))
         (heading (lambda (player) (main-font (on-one-line (field player 'name)))))
         (given (heading player))
         (header (book-header (option 'part-header) (list 'instrument given)))
         (paper (sized-paper (or (part-override player 'paper) (option 'part-paper)) (option 'part-size)))
         (layout (part-layout (or (part-override player 'layout) (option 'part-layout))))
         (movements (wished-movements wishes))
         (folders (map (lambda (movement) (field movement 'folder)) movements))
         (music (with-fluids ((ly-score:part-header header))
                  (map-in-order (lambda (folder)
                                  (and=> (solo-music player folder 'part)
                                         (lambda (staves) (with-timeline staves folder 'part))))
                                folders))))
    ;; The project may have set a heading of its own.
    (when (eq? (module-ref header 'instrument) given)
      (module-define! header 'instrument (heading (truly-named player folders))))
    (if (field wishes 'bars)
        (print-excerpt name paper header layout (car movements) (car music) 'part wishes)
        (print-book name paper header
                    (with-afterwords (map (lambda (movement music)
                                            (if music
                                                (make-score music layout movement)
                                                (movement-heading movement paper "Tacet")))
                                          movements music)
                                     movements (option 'part-header))))))

(define (write-midi name wishes)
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
           'make (lambda wishes (make (or (field wishes 'name) name) wishes)) fields))
  (define (part player other)
    (let* ((reader (if other (rewritten-player player other) player))
           (id (or (field reader 'part-id) (field player 'stem))))
      (book 'part (string-append prefix "-" id) 'include-parts? (weight-of (list player))
            (lambda (name wishes) (engrave-part name player (append wishes (record 'as other))))
            'stem id
            'title (markup->string (on-one-line (field reader 'name))))))
  (cons* (book 'score prefix 'include-score? (weight-of players) engrave-score)
         (book 'midi prefix 'include-midi? (quotient (weight-of players) 10) write-midi)
         (append (map (lambda (player) (part player #f))
                      (remove (lambda (player) (field (field player 'instrument) 'skip-part?)) players))
                 (map (lambda (entry) (part (player-called (car entry)) (cadr entry))) (option 'extra-parts)))))
