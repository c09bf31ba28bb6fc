;;; Page turns in parts. LilyPond's page-turn breaker is slow, and fails where a player has few rests,
;;; so the ordinary breaker is told instead what a break at each bar line would cost the player.
;;; Needs: versions
;;; Offers: part-layout

(define TURN-WHILE-PLAYING 30)
(define LINE-END-AT-REST -0.6)
(define TIME-TO-TURN 3/2) ; whole notes

(define (page-turn-engraver context)
  (let ((silent-from 0)
        (silence 0))
    (define (now) (ly:moment-main (ly:context-current-moment context)))
    (define (price! penalty)
      (let ((column (ly:context-property context 'currentCommandColumn)))
        (ly:grob-set-property! column 'page-break-penalty penalty)
        (ly:grob-set-property! column 'page-turn-penalty penalty)
        (when (zero? penalty) (ly:grob-set-property! column 'line-break-penalty LINE-END-AT-REST))))
    (make-engraver
     ((start-translation-timestep engraver) (set! silence (max 0 (- (now) silent-from))))
     (listeners
      ((note-event engraver event)
       (let ((length (duration->whole-notes (ly:event-property event 'duration))))
         (set! silent-from (max silent-from (+ (now) length))))))
     ((stop-translation-timestep engraver) (price! (* TURN-WHILE-PLAYING (max 0 (- 1 (/ silence TIME-TO-TURN))))))
     ((finalize engraver) (price! 0)))))

(define (part-layout layout)
  "A project's layout, with what every part needs."
  #{ \layout {
       $layout
       \context { \Score skipBars = ##t \markLengthOn \consists #page-turn-engraver }
     } #})
