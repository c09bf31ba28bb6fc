\version "2.24.0"

%% Notation that LilyPond has no command for. Each paragraph defines one thing and
%% needs nothing from the rest of the library, so that a single file can carry what it uses.

%% Letters in the dynamics font, and other words in italics.
#(define (dynamic-words text)
   (map (lambda (word)
          (if (and (string-every (string->char-set "pmfrszn") word) (not (string-null? word)))
              word
              (make-normal-text-markup (make-italic-markup word))))
        (string-split text (char-set #\space #\newline))))

%% Any text as a dynamic: c4\dynamicText "p dolce"
dynamicText =
#(define-event-function (text) (string?)
   (let ((words (dynamic-words text)))
     (make-music 'AbsoluteDynamicEvent
                 'text (if (null? (cdr words)) (car words) (make-line-markup words))
                 'tweaks (if (equal? words (list text)) '() '((self-alignment-X . -0.7))))))

%% Several dynamics at one time: c4\dynamicTexts #'("sf" "p")
dynamicTexts =
#(define-event-function (texts) (list?)
   (make-music 'AbsoluteDynamicEvent
               'text (make-line-markup (map make-line-markup (map dynamic-words texts)))
               'tweaks `(((DynamicText details texts) . ,texts))))

%% A dynamic that does not end the hairpin around it: c4\< d\midway \sf e f\!
midway =
#(define-event-function (dynamic) (ly:event?)
   (make-music 'TextScriptEvent 'articulation-type 'midway
               'text (make-dynamic-markup (ly:music-property dynamic 'text))
               'tweaks (cons* `(self-alignment-X . ,CENTER) `(parent-alignment-X . ,CENTER)
                              (ly:music-property dynamic 'tweaks))))

%% A sign drawn as text, which keeps its name for export.
#(define (drawn-sign name drawing . properties)
   (apply make-music 'TextScriptEvent 'articulation-type name 'text drawing 'direction UP
          'tweaks `((self-alignment-X . ,CENTER) (parent-alignment-X . ,CENTER) (outside-staff-priority . 60))
          properties))

spiccato = #(drawn-sign 'spiccato #{ \markup \override #'(thickness . 2) \draw-line #'(0 . 1) #})

stress = #(drawn-sign 'stress #{ \markup \override #'(thickness . 2) \draw-line #'(0.7 . 0.9) #})

unstress = #(drawn-sign 'unstress #{ \markup \path #0.15 #'((moveto 0 0.6) (curveto 0 -0.2 1.2 -0.2 1.2 0.6)) #})

scoop = #(drawn-sign 'scoop #{ \markup \path #0.18 #'((moveto 0 0) (curveto 0.8 0 1.3 0.5 1.4 1.3)) #})

plop = #(drawn-sign 'plop #{ \markup \path #0.18 #'((moveto 0 1.3) (curveto 0.8 1.3 1.3 0.8 1.4 0)) #})

doit = #(make-music 'BendAfterEvent 'delta-step 4 'articulation-type 'doit)

falloff = #(make-music 'BendAfterEvent 'delta-step -4 'articulation-type 'falloff)

delayedTurn = #(drawn-sign 'delayedTurn #{ \markup { \hspace #4 \musicglyph "scripts.turn" } #})

delayedReverseTurn = #(drawn-sign 'delayedReverseTurn #{ \markup { \hspace #4 \musicglyph "scripts.reverseturn" } #})

verticalTurn = #(drawn-sign 'verticalTurn #{ \markup \rotate #90 \musicglyph "scripts.turn" #})

verticalReverseTurn = #(drawn-sign 'verticalReverseTurn #{ \markup \rotate #90 \musicglyph "scripts.reverseturn" #})

shake = #(drawn-sign 'shake #{ \markup \musicglyph "scripts.prallprall" #})

schleifer = #(drawn-sign 'schleifer #{ \markup \musicglyph "scripts.prallup" #})

unmuted = #(drawn-sign 'unmuted #{ \markup \musicglyph "scripts.open" #})

doubleTongue = #(drawn-sign 'doubleTongue #{ \markup \bold "‥" #})

tripleTongue = #(drawn-sign 'tripleTongue #{ \markup \bold "…" #})

fingernails = #(drawn-sign 'fingernails
                 #{ \markup \path #0.15 #'((moveto 0 0) (curveto 0 1.3 1.6 1.3 1.6 0) (curveto 1.4 0.6 0.2 0.6 0 0)) #})

brassBend = #(drawn-sign 'brassBend #{ \markup \path #0.18 #'((moveto 0 1.1) (curveto 0 -0.3 1.4 -0.3 1.4 1.1)) #})

flip = #(drawn-sign 'flip #{ \markup { \hspace #2 \path #0.18 #'((moveto 0 0.6) (lineto 0.7 1.4) (lineto 2 0)) } #})

smear = #(drawn-sign 'smear #{ \markup \path #0.18 #'((moveto 0 0.2) (curveto 0.7 1.9 1.3 -0.9 2 0.8)) #})

golpe = #(drawn-sign 'golpe #{ \markup \fontsize #-4 \musicglyph "pedal.*" #})

tap = #(drawn-sign 'tap #{ \markup \small "T" #})

hammered = #(drawn-sign 'hammered #{ \markup { \hspace #3 \small "H" } #})

pulled = #(drawn-sign 'pulled #{ \markup { \hspace #3 \small "P" } #})

%% A fret on an ordinary staff.
onFret =
#(define-event-function (fret) (index?)
   (drawn-sign 'onFret #{ \markup \small #(number->string fret) #} 'digit fret))

%% A string bent by so many semitones.
bendBy =
#(define-event-function (semitones) (rational?)
   (drawn-sign 'bendBy
               #{ \markup \small \concat { \arrow-head #Y #(if (negative? semitones) DOWN UP) ##t
                                           #(number->string (abs (/ semitones 2))) } #}
               'delta-step semitones))

%% The accidental of an ornament, in whole tones: c4\trill\ornamentAccidental #-1/2
ornamentAccidental =
#(define-event-function (alteration) (rational?)
   (let ((sign (drawn-sign 'ornamentAccidental #{ \markup \teeny \accidental #alteration #} 'alteration alteration)))
     (tweak 'outside-staff-priority 70 sign)))

%% A trill line without its "tr". \stopTrillSpan ends it.
startWavyLine = -\tweak bound-details.left.text ##f \startTrillSpan

%% Words at the start of a line: c4-\labelled "cresc." \startTextSpan
labelled =
#(define-event-function (text line) (markup? ly:event?)
   #{ -\tweak bound-details.left.text #text -\tweak bound-details.left-broken.text ##f
      -\tweak bound-details.left.padding #0 -\tweak bound-details.left.attach-dir #LEFT #line #})

%% A hook at the end of a line: c4-\hooked \startTextSpan
hooked =
#(define-event-function (line) (ly:event?)
   (define (hook grob)
     (let ((down (- (ly:grob-property grob 'direction))))
       (ly:grob-set-nested-property! grob '(bound-details right text) (make-draw-line-markup (cons 0 down)))))
   #{ -\tweak details.hook ##t -\tweak bound-details.right-broken.text ##f -\tweak before-line-breaking #hook #line #})

%% The drawing of a note head that has no style of its own.
#(define (shaped-head grob shape)
   (let* ((plain (ly:note-head::print grob))
          (width (interval-length (ly:stencil-extent plain X)))
          (filled? (> (ly:grob-property grob 'duration-log) 1))
          (draw (lambda (drawing) (grob-interpret-markup grob drawing)))
          (line (lambda (x1 y1 x2 y2) (make-line-stencil 0.15 x1 y1 x2 y2)))
          (outline (lambda points (draw #{ \markup \override #`(filled . ,filled?) \polygon #points #}))))
     (case shape
       ((none) (ly:make-stencil "" (ly:stencil-extent plain X) (ly:stencil-extent plain Y)))
       ((plus) (ly:stencil-add (line 0 0 width 0) (line (/ width 2) -0.6 (/ width 2) 0.6)))
       ((inverted-triangle) (outline '(0 . 0.5) (cons width 0.5) (cons (/ width 2) -0.5)))
       ((square) (outline '(0 . 0.45) (cons width 0.45) (cons width -0.45) '(0 . -0.45)))
       ((cluster) (outline '(0 . 1) (cons width 1) (cons width -1) '(0 . -1)))
       ((slashed) (ly:stencil-add plain (line -0.1 -0.8 (+ width 0.1) 0.8)))
       ((back-slashed) (ly:stencil-add plain (line -0.1 0.8 (+ width 0.1) -0.8)))
       ((circled) (let ((ring (ly:stencil-translate-axis (make-circle-stencil 0.95 0.1 #f) (/ width 2) X)))
                    (ly:stencil-outline (ly:stencil-add plain ring) plain)))
       (else plain))))

%% \head #'square c4
head =
#(define-music-function (shape note) (symbol? ly:music?)
   #{ \tweak details.shape #shape \tweak stencil #(lambda (grob) (shaped-head grob shape)) #note #})

%% Notes that are there for playback alone, up to \heardAndSeen.
heardOnly = {
  \hideNotes
  \override NoteColumn.ignore-collision = ##t
  \hide Tie \hide Slur \hide Script \hide StemTremolo \hide TupletNumber \hide TupletBracket
}

heardAndSeen = \undo \heardOnly

%% A sign that is heard and not printed: c4-\unseen -.
unseen = \tweak stencil ##f \etc

%% The fifth voice on a staff, and beyond.
voiceNumber =
#(define-music-function (number) (index?)
   (context-spec-music (make-voice-props-set (1- number)) 'Bottom))

%% A tuplet with neither number nor bracket: \unmarked \tuplet 3/2 { c8 d e }
unmarked =
#(define-music-function (tuplet) (ly:music?)
   #{ \tweak TupletNumber.stencil ##f \tweak TupletBracket.stencil ##f #tuplet #})

%% A tuplet that shows both its numbers.
withRatio =
#(define-music-function (tuplet) (ly:music?)
   #{ \tweak TupletNumber.text #tuplet-number::calc-fraction-text #tuplet #})

%% Only so many beams join this note to the one before: c16 d \subBeam 1 e f
subBeam =
#(define-music-function (count note) (index? ly:music?)
   (define (thin! stem side)
     (let* ((beaming (ly:grob-property stem 'beaming))
            (own ((if (= side LEFT) car cdr) beaming)))
       (when (and (list? own) (> (length own) count))
         ((if (= side LEFT) set-car! set-cdr!) beaming (take-right own count)))))
   (define (cut! stem)
     (let* ((beam (ly:grob-object stem 'beam #f))
            (earlier (and beam (memq stem (reverse (ly:grob-array->list (ly:grob-object beam 'stems)))))))
       (when (and earlier (pair? (cdr earlier)))
         (thin! stem LEFT)
         (thin! (cadr earlier) RIGHT))))
   #{ \tweak Stem.details.beams-before #count \tweak Stem.before-line-breaking #cut! #note #})

%% A clef that has no name: its sign, its line from the bottom, and middle C's steps above the middle line.
clefOnLine =
#(define-music-function (sign line middle-c) (string? integer? integer?)
   #{ \set Staff.clefGlyph = #(string-append "clefs." sign)
      \set Staff.middleCClefPosition = #middle-c
      \set Staff.clefPosition = #(* 2 (- line 3))
      \set Staff.clefTransposition = #0
      \context Staff \applyContext #ly:set-middle-C! #})

%% The number of staff lines from here on.
staffLines =
#(define-music-function (count) (index?)
   #{ \stopStaff
      \override Staff.StaffSymbol.line-count = #count
      \override Staff.BarLine.bar-extent = #(let ((half (max 2 (/ (1- count) 2)))) (cons (- half) half))
      \startStaff #})

%% Each drum's steps above the middle line, and its head: \drumKit #'((sna 1) (hhc 5 cross))
drumKit =
#(define-music-function (drums) (list?)
   (let ((table (alist->hash-table (hash-table->alist drums-style))))
     (for-each (lambda (drum)
                 (hashq-set! table (assq-ref drumPitchNames (car drum))
                             (list (if (pair? (cddr drum)) (caddr drum) '()) #f (cadr drum))))
               drums)
     #{ \set Staff.drumStyleTable = #table #}))
%% The drums that General MIDI 2 added, with their keys.
#(for-each (lambda (name key)
             (set! drumPitchNames (acons name name drumPitchNames))
             (set! midiDrumPitches (acons name (ly:make-pitch -5 0 (/ key 2)) midiDrumPitches)))
           '(highq slap scratchpush scratchpull sticks squareclick click clickbell
             shaker jinglebell belltree castanets mutesurdo opensurdo)
           (append (iota 8 27) (iota 6 82)))

%% Bars of this length from here on, under the same time signature.
barLength =
#(define-music-function (length) (ly:duration?)
   (let ((moment (ly:duration-length length))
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

%% A note as it stands in a metronome mark.
#(define (metronome-note duration)
   #{ \markup \smaller \general-align #Y #DOWN \note #duration #UP #})

%% \markup \metronome {4.} "c. 60"
#(define-markup-command (metronome layout props unit count) (ly:duration? string?)
   (interpret-markup layout props #{ \markup \normal-text { #(metronome-note unit) = #count } #}))

%% \markup \metricModulation {4} {4.}
#(define-markup-command (metricModulation layout props before after) (ly:duration? ly:duration?)
   (interpret-markup layout props #{ \markup \normal-text { #(metronome-note before) = #(metronome-note after) } #}))

%% An accordion's register, by its high, middle and low reeds: \markup \accordion #1 #2 #0
#(define-markup-command (accordion layout props high middle low) (index? index? index?)
   (define (dots count height)
     (map (lambda (index)
            #{ \markup \translate #(cons (- index (/ (1- count) 2)) height) \musicglyph "accordion.dot" #})
          (iota count)))
   (interpret-markup layout props
                     (make-overlay-markup
                      (append (list (make-musicglyph-markup "accordion.discant"))
                              (dots high 2.5) (dots middle 1.5) (dots low 0.5)))))
