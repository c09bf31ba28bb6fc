% Loaded ahead of a file under test. While that is engraved, prints one tab-separated line for each thing drawn.
\version "2.24.0"

#(let ((process ly:book-process))
   (module-set! (resolve-module '(lily)) 'ly:book-process
                (lambda (book paper layout name)
                  (format #t "book\t~a\n" name)
                  (process book paper layout name))))

#(define (observer score)
   (define seen '())
   (define (pitch-name pitch)
     (format #f "~a~a~a" (string-ref "CDEFGAB" (ly:pitch-notename pitch))
             (assv-ref '((-1 . "bb") (-1/2 . "b") (0 . "") (1/2 . "#") (1 . "##")) (ly:pitch-alteration pitch))
             (+ 4 (ly:pitch-octave pitch))))
   ;; LilyPond makes a clef and a key for every bar, in case the line breaks there.
   (define (shown? grob time)
     (and (pair? (ly:grob-property grob 'meta))
          (or (zero? time)
              (not (memq (grob::name grob) '(Clef CueClef KeySignature)))
              (ly:grob-property grob 'non-default #f))))
   (define (value-of grob)
     (let ((cause (lambda (name) (ly:event-property (event-cause grob) name #f))))
       (case (grob::name grob)
         ((NoteHead) (if (cause 'pitch) (pitch-name (cause 'pitch)) (cause 'drum-type)))
         ((KeySignature) (* 2 (apply + (map cdr (ly:grob-property grob 'alteration-alist)))))
         ((Clef CueClef) (ly:grob-property grob 'glyph))
         ((MultiMeasureRest) (ly:grob-property grob 'measure-count))
         ((Stem) (ly:grob-property-data grob 'direction))
         ((LyricText) (cause 'text))
         ((InstrumentName) (markup->string (ly:grob-property grob 'long-text "")))
         (else (let ((text (ly:grob-property-data grob 'text)))
                 (if (markup? text) (markup->string text) ""))))))
   (make-engraver
    (acknowledgers
     ((grob-interface engraver grob source)
      (let* ((context (ly:translator-context source))
             (staff (or (ly:context-find context 'Staff) context)))
        (set! seen (cons (list grob (ly:context-id staff) (ly:context-name context)
                               (ly:moment-main (ly:context-current-moment score)))
                         seen)))))
    ((finalize engraver)
     (format #t "score\n")
     (for-each (lambda (entry)
                 (when (shown? (car entry) (cadddr entry))
                   (let ((value (value-of (car entry))))
                     (format #t "~a\t~{~a\t~}~a\n" (grob::name (car entry)) (cdr entry)
                             (if (procedure? value) "" value)))))
               (reverse seen)))))

#(use-modules (ice-9 format))
#(set-port-encoding! (current-output-port) "UTF-8")
\layout { \context { \Score \consists #observer } }
