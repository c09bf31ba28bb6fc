;;; Staff size and indents.
;;; Needs: basics music sound specification versions
;;; Offers: set-paper-staff-size sized-paper assignment lines-in fitting-size fit-indents!

(define (set-paper-staff-size paper points)
  (layout-set-absolute-staff-size-in-module (ly:output-def-scope paper) (* points (ly:output-def-lookup paper 'pt)))
  paper)

(define (sized-paper paper points)
  ;; Text fonts are cached with the scale of the book that first used them.
  (ly:reset-all-fonts)
  (set-paper-staff-size (ly:output-def-clone paper) points))

(define (assignment context property)
  "The operation (assign PROPERTY value) in a context's \\with block."
  (find (lambda (operation) (and (eq? (car operation) 'assign) (eq? (cadr operation) property)))
        (get context 'property-operations)))

(define (contexts-in music)
  "The outermost contexts that MUSIC creates."
  (extract-music music (lambda (node) (get node 'create-new #f))))

(define (line? context)
  (or (staff? context) (memq (get context 'context-type) '(Lyrics ChordNames FiguredBass Dynamics TimeSig Devnull))))

(define (lines-in music)
  (extract-music music line?))

;;; Heights are estimates in staff spaces, taken from tightly set orchestral pages.

(define TITLE-HEIGHT 24)
(define MARKS-HEIGHT 4)
(define LARGEST-FIT 20)

(define (line-height context length)
  "For a movement of that length. A few scattered words seldom meet on one page."
  (case (get context 'context-type)
    ((Devnull) 0)
    ((Lyrics) (if (< (count sung? (extract-named-music context 'LyricEvent)) (/ length 2)) 1 3.5))
    ((ChordNames Dynamics) 3.5)
    ((FiguredBass) 5)
    ((TabStaff) 14)
    (else (if (> (count has-notes? (contexts-in (get context 'element))) 1) 13.5 11.5))))

(define (sung? syllable)
  (not (member (get syllable 'text) '("" " " "_"))))

(define (system-height music)
  (let ((length (length-of music)))
    (+ (* MARKS-HEIGHT (count identity (option 'marks-above)))
       (sum (map (lambda (line) (line-height line length)) (lines-in music))))))

(define (fitting-size paper movements)
  "The largest staff size at which the tallest system fits under the title."
  (define (dimension name) (ly:output-def-lookup paper name 0))
  (let ((room (/ (- (dimension 'paper-height) (dimension 'top-margin) (dimension 'bottom-margin)) (dimension 'pt)))
        (tallest (fold max 0 (map system-height movements))))
    (min LARGEST-FIT (/ (floor (* 10 4 (/ room (+ tallest TITLE-HEIGHT)))) 10))))

(define (text-width paper text)
  "In staff spaces."
  (let ((stencil (interpret-markup paper (list (text-defaults paper)) text)))
    (interval-length (ly:stencil-extent stencil X))))

(define BRACKET-WIDTH 1.2)

(define (margin-width! paper music property)
  "The room that names need beside the brackets. A group's name is moved out beyond those inside it."
  (define (widths music)
    (map (lambda (context)
           (let* ((inner (if (line? context) '(0 . 0) (widest (get context 'element))))
                  (name (assignment context property)))
             (when (and name (positive? (car inner)))
               (set-car! (cddr name) (make-line-markup (list (caddr name) (make-hspace-markup (car inner))))))
             (cons (if name (text-width paper (caddr name)) (car inner))
                   (if (line? context) 0 (+ BRACKET-WIDTH (cdr inner))))))
         (contexts-in music)))
  (define (widest music)
    (let ((all (widths music)))
      (cons (fold max 0 (map car all)) (fold max 0 (map cdr all)))))
  (let ((names-and-brackets (widest music)))
    (+ (car names-and-brackets) (cdr names-and-brackets))))

(define (fit-indents! paper movements)
  (for-each (lambda (indent property)
              (let ((width (fold max 0 (map (lambda (music) (margin-width! paper music property)) movements))))
                (ly:output-def-set-variable! paper indent
                                             (max (ly:output-def-lookup paper indent 0)
                                                  (* (+ width 1.5) (ly:output-def-lookup paper 'staff-space))))))
            '(indent short-indent)
            '(instrumentName shortInstrumentName)))
