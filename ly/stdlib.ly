% Small conveniences for music files.
\version "2.24.0"

\include "library/load.ly"

bottomBarNumbers =
#(define-music-function (offset) (number?)
   "Centre a large number under every bar, moved up by @var{offset}."
   #{
     \set Score.centerBarNumbers = ##t
     \set Score.barNumberVisibility = #all-bar-numbers-visible
     \override Score.CenteredBarNumberLineSpanner.direction = #DOWN
     \override Score.CenteredBarNumber.font-size = 4
     \override Score.CenteredBarNumber.Y-offset = #offset
   #})

bottomBarSpacer = #(define-music-function (length) (ly:duration?) #{ \skip #length #})

cvr = { \change Staff = "piano-right" \voiceTwo }
cvl = { \change Staff = "piano-left" \voiceOne }
csr = { \change Staff = "piano-right" \stemDown }
csl = { \change Staff = "piano-left" \stemUp }

showRest =
#(define-music-function (length) (ly:duration?)
   "A rest of any length, drawn as a whole-bar rest."
   (make-music 'RestEvent 'duration (make-duration-of-length (ly:music-length (make-skip-music length)))))

growBeamLeft = \override Beam.grow-direction = #LEFT
growBeamRight = \override Beam.grow-direction = #RIGHT
revertGrowBeam = \revert Beam.grow-direction

tempoAdjust = \once \override Score.MetronomeMark.extra-offset = #'(-3.5 . 0)
tempoHidden = \once \omit Score.MetronomeMark
hideNoteHead = \hide NoteHead

dynamicSpanText =
#(define-music-function (text) (markup?)
   #{
     \once \override DynamicTextSpanner.bound-details.left.text = #text
     \once \override DynamicTextSpanner.text = #text
     \once \override DynamicTextSpanner.bound-details.left-broken.text = ##f
   #})

spanText =
#(define-music-function (text) (markup?)
   #{
     \once \override TextSpanner.bound-details.left.text = #text
     \once \override TextSpanner.bound-details.left-broken.text = ##f
   #})

spanEndText =
#(define-music-function (text) (markup?)
   #{
     \once \override TextSpanner.bound-details.right.text = #text
     \once \override TextSpanner.bound-details.right-broken.text = ##f
   #})

hairpinToBarline = \once \override Hairpin.to-barline = ##f

stemLengths =
#(define-music-function (lengths) (list?)
   #{ \once \override Stem.details.beamed-lengths = #lengths #})

#(define-markup-command (sit layout props text) (markup?)
   (interpret-markup layout props #{ \markup \whiteout \small \italic #text #}))

#(define-markup-command (it layout props text) (markup?)
   (interpret-markup layout props #{ \markup \whiteout \italic #text #}))

#(define-markup-command (wobox layout props text) (markup?)
   (interpret-markup layout props #{ \markup \whiteout \box #text #}))

#(define-markup-command (draw-plus layout props width thickness) (number? number?)
   (let ((long (symmetric-interval (/ width 2)))
         (short (symmetric-interval (/ thickness 2))))
     (ly:stencil-add (make-filled-box-stencil long short) (make-filled-box-stencil short long))))
