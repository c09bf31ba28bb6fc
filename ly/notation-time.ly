%% Metre, tempo and the order of playing.
\version "2.24.0"

%% Bars of this length from here on, under the same time signature.
barLength =
#(define-music-function (length) (ly:duration?)
   (let ((moment (ly:music-length (make-skip-music length)))
         (accepts? (object-property 'measureLength 'translation-type?)))
     ;; Later versions of LilyPond keep the length as a number.
     #{ \set Timing.measureLength = #(if (accepts? moment) moment (ly:moment-main moment)) #}))

%% A metre of several terms, which later versions of LilyPond call \timeAbbrev: \compoundMeter #'((3 2 8))
compoundMeter = #(if (defined? 'timeAbbrev) timeAbbrev compoundMeter)

%% The next \time prints its upper number alone.
singleNumber =
\once \override Score.TimeSignature.style = #(if (defined? 'timeAbbrev) 'single-number 'single-digit)

%% Marks the next \time as a mere count, for music without a metre.
senzaMisura = {
  \once \omit Score.TimeSignature
  \once \override Score.TimeSignature.details.free = ##t
}

%% The next \time is followed by another in brackets, written as for \compoundMeter: \orTime #'((6 8)) \time 3/4
orTime =
#(define-music-function (terms) (list?)
   (define (add-other! grob)
     (let ((own (ly:grob-property grob 'stencil #f))
           (other (grob-interpret-markup grob #{ \markup \parenthesize \compound-meter #terms #})))
       (when own (ly:grob-set-property! grob 'stencil (ly:stencil-combine-at-edge own X RIGHT other 0.4)))))
   #{ #(apply noted-in 'Score 'or-time terms)
      \once \override Score.TimeSignature.before-line-breaking = #add-other! #})

%% A staff's own time signature, as common, cut, single-number, hidden or free. Bar lines stay those of the score.
ownTimeAs =
#(define-music-function (symbol terms) (scheme? list?)
   (let* ((unit (apply max (map last terms)))
          (counts (append-map (lambda (term) (map (lambda (count) (* count (/ unit (last term)))) (drop-right term 1)))
                              terms))
          (count (apply + counts))
          (beats (cond ((pair? (cdr counts)) counts)
                       ((and (zero? (remainder count 3)) (or (> count 3) (> unit 4))) (make-list (/ count 3) 3))
                       (else (make-list count 1))))
          (drawing (case symbol
                     ((common) #{ \markup \musicglyph "timesig.C44" #})
                     ((cut) #{ \markup \musicglyph "timesig.C22" #})
                     ((single-number) #{ \markup \compound-meter #count #})
                     ((hidden free) #f)
                     (else #{ \markup \compound-meter #terms #}))))
     #{ #(apply noted-in 'Staff 'own-time symbol terms)
        \once \override Staff.TimeSignature.stencil =
          #(and drawing (lambda (grob) (grob-interpret-markup grob drawing)))
        \once \override Staff.TimeSignature.before-line-breaking = #'()
        \set Staff.beatStructure = #beats
        \set Staff.beamExceptions = #'()
        % Later versions of LilyPond have other names.
        #(if (object-property 'beatBase 'translation-type?)
             #{ \set Staff.timeSignature = #(cons count unit) \set Staff.beatBase = #(/ unit) #}
             #{ \set Staff.timeSignatureFraction = #(cons count unit)
                \set Staff.baseMoment = #(ly:make-moment 1 unit) #}) #}))

%% The same in figures: \ownTime #'((6 8))
ownTime = #(define-music-function (terms) (list?) (ownTimeAs #f terms))

%% A note as it stands in a metronome mark.
#(define (metronome-note duration)
   #{ \markup \smaller \general-align #Y #DOWN \note #duration #UP #})

%% \markup \metronome {4.} "c. 60"
#(define-markup-command (metronome layout props unit count) (ly:duration? string?)
   (interpret-markup layout props #{ \markup \normal-text { #(metronome-note unit) = #count } #}))

%% \markup \metricModulation {4} {4.}
#(define-markup-command (metricModulation layout props before after) (ly:duration? ly:duration?)
   (interpret-markup layout props #{ \markup \normal-text { #(metronome-note before) = #(metronome-note after) } #}))

%% From here on, pairs of the unit are heard in this ratio: \swing #2 #1 #8
swing = #(define-music-function (first second unit) (number? number? index?) (noted-in 'Score 'swing first second unit))

%% A speed in quarters a minute, which is taken up only in some passes through a repeat.
tempoOnPasses = #(define-music-function (passes speed) (list? number?) (noted-in 'Score 'tempo-passes passes speed))

%% Names the segno or coda that stands here: \signName #'segno "A"
signName = #(define-music-function (sign name) (symbol? string?) (noted-in 'Score 'sign-name sign name))

%% The sign to which the jump here leads: \jumpTarget #'dal-segno "A"
jumpTarget = #(define-music-function (jump name) (symbol? string?) (noted-in 'Score 'jump-target jump name))

%% The passes in which the jump here is taken: \jumpPasses #'to-coda #'(2)
jumpPasses = #(define-music-function (jump passes) (symbol? list?) (noted-in 'Score 'jump-passes jump passes))

%% The repeat that begins here has no sign.
unseenRepeat = {
  #(noted-in 'Score 'unseen-repeat)
  \once \set Score.startRepeatBarType = ##f
  \once \set Score.doubleRepeatBarType = ":|."
}

%% The repeat that ends this bar is taken again after a da capo or dal segno.
repeatAfterJump = #(noted-in 'Score 'repeat-after-jump)
