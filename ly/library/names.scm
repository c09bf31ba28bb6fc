;;; The text that the library writes. Names are strings, or markups where a project gives them so.
;;; Needs: basics music specification
;;; Offers: main-font secondary-font words in-pitch full-name short-name margin-name margin-names on-one-line
;;;   in-the-plural named-once text-above

(define (main-font text) #{ \markup \mainfont #text #})
(define (secondary-font text) #{ \markup \secondaryfont #text #})

(define (words . items)
  (let ((items (remove (lambda (item) (member item '(#f ""))) items)))
    (if (every string? items) (string-join items) (make-line-markup items))))

(define (in-pitch pitch)
  (let ((signs (* 2 (ly:pitch-alteration pitch))))
    (format #f "in ~a~a"
            (string-ref "CDEFGAB" (ly:pitch-notename pitch))
            (make-string (abs signs) (integer->char (if (positive? signs) #x266F #x266D))))))

(define* (full-name instrument #:optional number)
  (words (field instrument 'instrumentName)
         (and=> number text-of)
         (and=> (field instrument 'crook) in-pitch)))

(define* (short-name instrument #:optional number)
  (words (or (field instrument 'shortInstrumentName) (field instrument 'instrumentName))
         (and=> number text-of)))

(define LONGEST-NAME-LINE 16)

(define (name-lines name)
  "A name's own lines; a long one is broken in the middle."
  (define (halves line)
    (let* ((size (string-length line))
           (spaces (filter (lambda (index) (char=? (string-ref line index) #\space)) (iota size))))
      (if (or (<= size LONGEST-NAME-LINE) (null? spaces))
          (list line)
          (let ((at (least (lambda (space)
                             (+ (abs (- (* 2 space) size))
                                (if (string-prefix? " in " line 0 4 space) -8 0)
                                (if (string-suffix? "," line 0 1 0 space) 8 0)))
                           spaces)))
            (append (halves (substring line 0 at)) (halves (substring line (1+ at))))))))
  (if (string? name)
      (append-map halves (string-split name #\newline))
      (list name)))

(define (margin-name name)
  (let ((lines (map main-font (name-lines name))))
    (if (null? (cdr lines))
        (car lines)
        (make-override-markup '(baseline-skip . 2.4) (make-center-column-markup lines)))))

(define (margin-names item)
  "The context properties that name a player, pair or group in the score."
  (filter-map (lambda (property name) (and name (not (equal? name "")) (cons property (margin-name name))))
              '(instrumentName shortInstrumentName)
              (list (field item 'name) (and (not (soloist? item)) (field item 'short-name)))))

(define (soloist? item)
  (equal? (map (lambda (player) (field player 'stem)) (players-in (or (option 'ensemble) '())))
          (list (field item 'stem))))

(define (on-one-line name)
  (if (string? name) (apply words (string-split name #\newline)) name))

(define (in-the-plural instrument)
  "The registry's names are English. A project's own may not be."
  (let ((name (field instrument 'instrumentName)))
    (cond ((or (field instrument 'custom?) (not (memq (field instrument 'family) '(woodwind brass)))) instrument)
          ((string-suffix? "s" name) instrument)
          (else (with instrument 'instrumentName (string-append name "s"))))))

(define (named-once upper lower)
  "\"Corno I, II in Es\", if two names differ in their numbers alone."
  (define (number? word) (string-every (string->char-set "0123456789IVX.") word))
  (let* ((both (and (string? upper) (string? lower) (map string-tokenize (list upper lower))))
         (pairs (and both (apply = (map length both)) (apply zip both)))
         (unlike (and pairs (remove (lambda (pair) (apply equal? pair)) pairs))))
    (if (and unlike (<= (length unlike) 1) (every number? (concatenate unlike)))
        (string-join (map (lambda (pair) (string-join (delete-duplicates pair) ", ")) pairs))
        (stacked upper lower))))

(define (stacked upper lower)
  (if (and (string? upper) (string? lower))
      (string-append upper "\n" lower)
      (make-center-column-markup (list upper lower))))

(define (text-above text)
  (on-the-spot (make-music 'TextScriptEvent 'text text 'direction UP)))
