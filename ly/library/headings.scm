;;; A name from #:names is printed as it is given, unless it contradicts the instrument for which the notes are set.
;;; Needs: basics instruments names specification transposition
;;; Offers: note-holdings! has-a-pitch? truly-named

(define (note-holdings! player folder held)
  (and=> (option 'holdings)
         (lambda (table)
           (hash-set! table (cons (field player 'stem) folder)
                      (cons (value-at held 0 #f) (map cdr (filter (lambda (entry) (positive? (car entry))) held)))))))

(define (instruments-of item folders)
  "What the players of an item hold in these movements, as far as they have been read."
  (append-map (lambda (player)
                (let ((held (append-map (lambda (folder)
                                          (hash-ref (option 'holdings) (cons (field player 'stem) folder) '()))
                                        folders)))
                  (if (null? held) (list (field player 'instrument)) held)))
              (players-in item)))

(define NOTE-WORDS
  '(("C" 0) ("D" 2) ("E" 4) ("F" 5) ("G" 7) ("A" 9) ("B" 11 10) ("H" 11) ("Es" 3) ("As" 8)
    ("Do" 0) ("Ut" 0) ("Re" 2) ("Ré" 2) ("Mi" 4) ("Fa" 5) ("Sol" 7) ("La" 9) ("Si" 11)))

(define SIGN-WORDS
  '(("♭" . -1) ("b" . -1) ("es" . -1) ("flat" . -1) ("-flat" . -1) ("bemolle" . -1) ("bémol" . -1)
    ("♯" . 1) ("#" . 1) ("is" . 1) ("sharp" . 1) ("-sharp" . 1) ("diesis" . 1) ("dièse" . 1)))

(define (pitch-classes word)
  "The semitones above C that a word may mean, or #f. B is B flat to a German."
  (any (lambda (entry)
         (and (string-prefix? (car entry) word)
              (let ((sign (string-drop word (string-length (car entry)))))
                (if (string-null? sign)
                    (cdr entry)
                    (and=> (assoc-ref SIGN-WORDS sign) (lambda (step) (list (modulo (+ (cadr entry) step) 12))))))))
       NOTE-WORDS))

(define (stated-pitch name)
  "For \"Corno I in Es\" or \"E♭ Horn\": the pitch classes, and the words before and after those that state them."
  (define (bare word) (string-trim-both word (string->char-set "(),")))
  (let next ((before '()) (rest (string-tokenize name)))
    (define (found words)
      (let* ((signed? (and (pair? (cdr words)) (assoc (bare (cadr words)) SIGN-WORDS)))
             (classes (pitch-classes (string-append (bare (car words)) (if signed? (car signed?) "")))))
        (and classes (list classes (reverse before) (if signed? (cddr words) (cdr words))))))
    (and (pair? rest)
         (or (and (member (bare (car rest)) '("in" "en")) (pair? (cdr rest)) (found (cdr rest)))
             ;; A lone letter, or a word such as "La", may as well be an abbreviation or an article.
             (and (or (string-index (car rest) (string->char-set "♭♯"))
                      (member (bare (car rest)) '("Bb" "Eb" "Ab" "Db" "B-flat" "E-flat"))
                      (and (pair? (cdr rest)) (member (cadr rest) '("Horn" "Horns" "Trumpet" "Trumpets" "flat"))))
                  (found rest))
             (next (cons (car rest) before) (cdr rest))))))

(define (has-a-pitch? instrument)
  "Timpani in C and a tuba in F are read at concert pitch all the same."
  (or (field instrument 'crook) (not (equal? (view-interval instrument 'part) MIDDLE-C))))

(define (with-true-pitch name instruments)
  (let* ((stated (and (string? name) (any has-a-pitch? instruments) (stated-pitch name)))
         (sounds (map sounding-pitch instruments))
         (classes (delete-duplicates (map (lambda (pitch) (modulo (ly:pitch-semitones pitch) 12)) sounds))))
    (if (or (not stated) (pair? (lset-intersection = (car stated) classes)))
        name
        (apply words (append (cadr stated)
                             (remove (lambda (word) (member word '("alto" "basso"))) (caddr stated))
                             (if (null? (cdr classes)) (list (in-pitch (car sounds))) '()))))))

(define (stands-in? instrument)
  "Whether it is defined to read the files of another instrument, which is written differently."
  (let ((usual (and (field instrument 'based-on) (registry-instrument-for (string->symbol (field instrument 'key))))))
    (and usual
         (not (eq? (field usual 'row) (field instrument 'row)))
         (not (equal? (view-interval usual 'part) (view-interval instrument 'part))))))

(define (truly-named item folders)
  (if (or (not (option 'holdings)) (field item 'entered-for))
      item
      (let* ((instruments (instruments-of item folders))
             (given (if (and (field item 'plain-name) (every stands-in? instruments))
                        (with item 'name (field item 'plain-name) 'short-name (field item 'plain-short-name))
                        item)))
        (with item
              'name (with-true-pitch (field given 'name) instruments)
              'short-name (with-true-pitch (field given 'short-name) instruments)))))
