% Settings under which LilyPond engraves nothing, and writes each score that has a \midi block as NAME-N.midi.
% A MIDI file does not say where a pickup ends, so NAME-N.bars gets a line for each bar: start, beats and unit.

#(define bar-port #f)
#(define score-count 0)

#(define (Bar_lister context)
   (let ((listed #f))
     (make-translator
      ((process-music translator)
       (let ((start (- (ly:moment-main (ly:context-current-moment context))
                       (ly:moment-main (ly:context-property context 'measurePosition))))
             (metre (ly:context-property context 'timeSignatureFraction)))
         (unless (eqv? start listed)
           (set! listed start)
           (format bar-port "~a ~a ~a\n" (exact->inexact start) (car metre) (cdr metre))))))))

\midi { \context { \Score \consists #Bar_lister } }

#(define (perform-score score)
   (let ((midi (find (lambda (def) (eq? 'midi (ly:output-def-lookup def 'output-def-kind)))
                     (ly:score-output-defs score))))
     (when (and midi (not (ly:score-error? score)))
       (set! score-count (1+ score-count))
       (let ((alone (ly:make-score (ly:score-music score)))
             (name (format #f "~a-~a" (ly:parser-lookup 'input-file-name) score-count)))
         (ly:score-add-output-def! alone midi)
         (set! bar-port (open-output-file (string-append name ".bars")))
         (ly:book-process (ly:make-book $defaultpaper #f alone) $defaultpaper $defaultlayout name)
         (close-port bar-port)))))

#(define (perform-book book)
   (for-each perform-score (filter ly:score? (reverse (ly:book-scores book))))
   (for-each perform-book (reverse (ly:book-book-parts book))))

#(define toplevel-book-handler perform-book)
#(define default-toplevel-book-handler perform-book)
