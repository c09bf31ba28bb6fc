% Loaded ahead of a file under test. Once a book is laid out, prints a tab-separated line for each thing on its pages.
\version "2.24.0"

#(define seen '())
#(define times (make-hash-table))

#(define (inked? grob)
   (let ((stencil (and (grob::is-live? grob) (ly:grob-system grob) (ly:grob-property grob 'stencil #f))))
     (and (ly:stencil? stencil) (not (ly:stencil-empty? stencil)) (not (ly:grob-property grob 'transparent #f)))))

% What breaks at the end of a line is drawn by copies.
#(define (copies-of grobs)
   (let ((copies (make-hash-table))
         (columns (filter (lambda (grob) (and (eq? (grob::name grob) 'PaperColumn) (grob::is-live? grob))) grobs)))
     (for-each (lambda (system)
                 (for-each (lambda (copy)
                             (let ((original (ly:grob-original copy)))
                               (hashq-set! copies original (cons copy (hashq-ref copies original '())))))
                           (ly:grob-array->list (ly:grob-object system 'all-elements))))
               (delete-duplicates (filter ly:grob? (map ly:grob-system columns)) eq?))
     copies))

% The words and music glyphs in a drawing, in their order.
#(define (lettering expression)
   (cond ((not (pair? expression)) '())
         ((eq? (car expression) 'utf-8-string) (list (caddr expression)))
         ((eq? (car expression) 'named-glyph) (list (string-append "<" (caddr expression) ">")))
         (else (append (lettering (car expression)) (lettering (cdr expression))))))

#(define (value-of grob stems)
   (case (grob::name grob)
     ((Beam) (string-join (map (lambda (stem) (number->string (hashq-ref times stem))) stems) " "))
     ((Stem) (let ((beaming (ly:grob-property grob 'beaming '(#f . #f))))
               (format #f "~a ~a" (length (or (car beaming) '())) (length (or (cdr beaming) '())))))
     ((LyricExtender) (hashq-ref times (last (ly:grob-array->list (ly:grob-object grob 'heads)))))
     ((StaffSymbol) (ly:grob-property grob 'line-count))
     ((BarLine) (ly:grob-property grob 'glyph-name))
     (else (string-concatenate (lettering (ly:stencil-expr (ly:grob-property grob 'stencil)))))))

#(define (observer score)
   (make-engraver
    (acknowledgers
     ((grob-interface engraver grob source)
      (let* ((context (ly:translator-context source))
             (time (ly:moment-main (ly:context-current-moment score)))
             (stems (and (eq? (grob::name grob) 'Beam) (list '()))))
        (hashq-set! times grob time)
        (set! seen (cons (list grob (ly:context-id (or (ly:context-find context 'Staff) context)) time stems) seen)))))
    ((finalize engraver)
     (for-each (lambda (entry)
                 (when (cadddr entry)
                   (set-car! (cadddr entry) (ly:grob-array->list (ly:grob-object (car entry) 'stems)))))
               seen))))

#(define (report name copies)
   (for-each (lambda (entry)
               (let ((shown (find inked? (cons (car entry) (hashq-ref copies (car entry) '())))))
                 (when shown
                   (format #t "~a\t~a\t~a\t~a\t~a\n" name (grob::name shown) (cadr entry) (caddr entry)
                           (value-of shown (and=> (cadddr entry) car))))))
             (reverse seen)))

#(let ((process ly:book-process))
   (module-set! (resolve-module '(lily)) 'ly:book-process
                (lambda (book paper layout name)
                  (set! seen '())
                  (process book paper layout name)
                  (report name (copies-of (map car seen))))))

#(set-port-encoding! (current-output-port) "UTF-8")
\layout { \context { \Score \consists #observer } }
