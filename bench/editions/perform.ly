% Read ahead of an edition. In place of engraving, LilyPond's own performers play each printed score,
% as 1.midi, 2.midi… Grace notes, which shift their neighbours, and chord names are silent.
% Percent repeats and long tremolos are played out.
#(let ((process ly:book-process)
       (count 0))
   (define (midi? output) (eq? 'midi (ly:output-def-lookup output 'output-def-kind)))
   (define (printed? score)
     (let ((outputs (ly:score-output-defs score))) (or (null? outputs) (not (every midi? outputs)))))
   (define (scores-of book)
     (append (append-map scores-of (reverse (ly:book-book-parts book)))
             (filter ly:score? (reverse (ly:book-scores book)))))
   (define (silence music)
     (music-map (lambda (m) (if (music-is-of-type? m 'rhythmic-event) (make-skip-music (ly:make-duration 0 0 0)) m))
                music))
   (define (plain music)
     (case (ly:music-property music 'name)
       ((GraceMusic) (silence (ly:music-property music 'element)))
       ((PercentRepeatedMusic) (unfold-repeats '(percent) music))
       ((TremoloRepeatedMusic)
        (if (< 2 (length (extract-named-music music '(EventChord NoteEvent)))) (unfold-repeats '(tremolo) music) music))
       (else music)))
   (module-set!
    (resolve-module '(lily)) 'ly:book-process
    (lambda (book paper layout name)
      (for-each (lambda (score)
                  (let ((played (ly:make-score (music-map plain (ly:music-deep-copy (ly:score-music score))))))
                    (ly:score-add-output-def! played #{ \midi { \context { \ChordNames \remove Note_performer } } #})
                    (set! count (1+ count))
                    (process (ly:make-book paper #f played) paper layout (number->string count))))
                (let ((scores (scores-of book))) (if (any printed? scores) (filter printed? scores) scores))))))

% It once took the music alone, and convert-ly does not rewrite its calls.
#(define unfold-repeats
   (let ((original unfold-repeats))
     (case-lambda ((music) (original '() music)) ((types music) (original types music)))))
