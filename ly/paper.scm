;;; Staff size and indents.

(define (set-paper-staff-size paper points)
  (layout-set-absolute-staff-size-in-module (ly:output-def-scope paper) (* points (ly:output-def-lookup paper 'pt)))
  paper)

(define (sized-paper paper points)
  ;; Text fonts are cached with the scale of the book that first used them.
  (ly:reset-all-fonts)
  (set-paper-staff-size (ly:output-def-clone paper) points))

(define (assigned context property)
  (any (lambda (operation) (and (eq? (car operation) 'assign) (eq? (cadr operation) property) (caddr operation)))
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
(define LARGEST-FIT 20)

(define (line-height context)
  (case (get context 'context-type)
    ((Devnull) 0)
    ((Lyrics ChordNames Dynamics) 3.5)
    ((FiguredBass) 5)
    ((TabStaff) 14)
    (else 11.5)))

(define (fitting-size paper movements)
  "The largest staff size at which the tallest system fits under the title."
  (define (dimension name) (ly:output-def-lookup paper name 0))
  (let ((room (/ (- (dimension 'paper-height) (dimension 'top-margin) (dimension 'bottom-margin)) (dimension 'pt)))
        (tallest (fold max 0 (map (lambda (music) (sum (map line-height (lines-in music)))) movements))))
    (min LARGEST-FIT (/ (floor (* 10 4 (/ room (+ tallest TITLE-HEIGHT)))) 10))))

(define (text-width paper text)
  "In staff spaces."
  (if text
      (let ((stencil (interpret-markup paper (list (ly:output-def-lookup paper 'text-font-defaults)) text)))
        (max 0 (interval-length (ly:stencil-extent stencil X))))
      0))

(define BRACKET-WIDTH 1.2)

(define (margin-width! paper music property)
  "The room that names need beside the brackets. A group's name is moved out beyond those inside it."
  (fold max 0
        (map (lambda (context)
               (let ((own (text-width paper (assigned context property))))
                 (if (line? context)
                     own
                     (+ BRACKET-WIDTH own (margin-width! paper (get context 'element) property)))))
             (contexts-in music))))

(define (fit-indents! paper movements)
  (for-each (lambda (indent property)
              (let ((width (fold max 0 (map (lambda (music) (margin-width! paper music property)) movements))))
                (ly:output-def-set-variable! paper indent
                                             (max (ly:output-def-lookup paper indent 0)
                                                  (* (+ width 1) (ly:output-def-lookup paper 'staff-space))))))
            '(indent short-indent)
            '(instrumentName shortInstrumentName)))
