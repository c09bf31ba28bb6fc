%% Dynamics, signs and lines: what follows a note.
\version "2.24.0"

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

%% A fret on an ordinary staff. As a fingering, it can stand on one note of a chord.
onFret =
#(define-event-function (fret) (index?)
   (make-music 'FingeringEvent 'articulation-type 'onFret 'digit fret
               'text #{ \markup \normal-text \fontsize #3 #(number->string fret) #}))

%% An arrow in a bend's direction, and its size in whole tones. It makes room, since bends come in rows.
#(define (bend-sign name label semitones)
   (tweak 'extra-spacing-width '(-0.3 . 0.3)
          (tweak 'extra-spacing-height '(-inf.0 . +inf.0)
                 (drawn-sign name
                             #{ \markup \small \concat {
                                  #label \general-align #Y #DOWN \arrow-head #Y #(if (negative? semitones) DOWN UP) ##t
                                  #(number->string (abs (/ semitones 2))) } #}
                             'delta-step semitones))))

%% A string bent by so many semitones.
bendBy = #(define-event-function (semitones) (rational?) (bend-sign 'bendBy "" semitones))

%% The same, before the note is struck.
preBend = #(define-event-function (semitones) (rational?) (bend-sign 'preBend "pre " semitones))

%% A bend let go: c4\bendBy #2 \releaseBend #-2
releaseBend = #(define-event-function (semitones) (rational?) (bend-sign 'releaseBend "rel. " semitones))

%% A bend that is made with the vibrato bar: c4-\withBar "w/ bar" \bendBy #-2
withBar =
#(define-event-function (words bend) (string? ly:event?)
   (ly:music-set-property! bend 'text
                           #{ \markup \center-column { \tiny \italic #words #(ly:music-property bend 'text) } #})
   (noted! bend 'with-bar words))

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

%% Words that begin at their note, and keep their name for export.
#(define (written-sign name words)
   (make-music 'TextScriptEvent 'articulation-type name 'text words 'direction UP))

%% A finger hole or a harmon mute: open, closed, or with one half closed.
#(define (aperture-drawing mute? state side)
   (let* ((ring #{ \markup \draw-circle #0.65 #0.12 ##f #})
          (angle (or (assoc-ref '(("top" . 90) ("left" . 180) ("bottom" . 270)) side) 0))
          (turned (lambda (drawing) #{ \markup \rotate #angle \combine #ring #drawing #}))
          (stroke (lambda (commands) #{ \markup \path #0.12 #commands #})))
     (cond ((equal? state "open") (if mute? #{ \markup \combine #ring \draw-circle #0.2 #0.1 ##f #} ring))
           ((equal? state "half")
            (turned (if mute?
                        (stroke '((moveto 0 -0.65) (lineto 0 0.65) (moveto 0 0) (lineto 0.65 0)))
                        #{ \markup \override #'(filled . #t)
                           #(stroke '((moveto 0 -0.65) (curveto 0.85 -0.6 0.85 0.6 0 0.65) (closepath))) #})))
           (mute? (turned (stroke '((moveto 0 -0.65) (lineto 0 0.65) (moveto -0.65 0) (lineto 0.65 0)))))
           (else #{ \markup \draw-circle #0.65 #0.12 ##t #}))))

%% An arrow by its way, such as "northeast", "up down" or "clockwise".
#(define (arrow-drawing ways)
   (define (arrow way)
     (let* ((index (list-index (lambda (name) (equal? name way))
                               '("right" "northeast" "up" "northwest" "left" "southwest" "down" "southeast")))
            (x (ly:directed (* 45 (or index 2))))
            (at (lambda (along across)
                  (list (- (* along (car x)) (* across (cdr x))) (+ (* along (cdr x)) (* across (car x)))))))
       `((moveto ,@(at -1 0)) (lineto ,@(at 1 0))
         (moveto ,@(at 0.4 0.35)) (lineto ,@(at 1 0)) (lineto ,@(at 0.4 -0.35)))))
   (define (round-about turn)
     `((moveto 0 0.8) (curveto ,(* 1.2 turn) 0.8 ,(* 1.2 turn) -0.8 0 -0.8)
       (curveto ,(* -0.9 turn) -0.8 ,(* -1 turn) 0.1 ,(* -0.6 turn) 0.6)
       (moveto ,(* -1.2 turn) 0.3) (lineto ,(* -0.6 turn) 0.6) (lineto ,(* -0.45 turn) 0)))
   (make-path-markup 0.14 (cond ((equal? ways "clockwise") (round-about 1))
                                ((equal? ways "anticlockwise") (round-about -1))
                                (else (append-map arrow (string-split ways #\space))))))

%% The drawing of a pictogram.
#(define* (pictogram-drawing family #:optional (name "") (detail ""))
   (define (ring radius x) #{ \markup \translate #(cons x 0) \draw-circle #radius #0.12 ##f #})
   (define cross #{ \markup \path #0.12 #'((moveto 0 -1.2) (lineto 0 1.2) (moveto -1.2 0) (lineto 1.2 0)) #})
   (case family
     ((harmon-mute hole) (aperture-drawing (eq? family 'harmon-mute) name detail))
     ((arrow) (arrow-drawing name))
     ((damp) (make-overlay-markup (list cross (ring 0.75 0))))
     ((damp-all) (make-overlay-markup (list cross (ring 0.85 0) (ring 0.5 0))))
     ((eyeglasses) #{ \markup \eyeglasses #})
     ((staff-divide)
      (make-column-markup (append (if (string-prefix? "up" name) (list (arrow-drawing "northeast")) '())
                                  (if (string-suffix? "down" name) (list (arrow-drawing "southeast")) '()))))
     (else name)))

%% A sign by its family, name and detail: c4\pictogram #'(hole "half" "left")
pictogram =
#(define-event-function (sign) (pair?)
   (apply noted! (drawn-sign 'pictogram (apply pictogram-drawing sign)) 'pictogram sign))

%% Words for a pictogram that has no drawing: c4\inWords "wire brush" #'(beater "wire brush")
inWords =
#(define-event-function (words sign) (string? pair?)
   (apply noted! (written-sign 'pictogram words) 'pictogram sign))

%% The start of a principal voice: main (Hauptstimme), secondary (Nebenstimme) or plain.
startPrincipal =
#(define-event-function (symbol) (symbol?)
   (let ((letter (case symbol
                   ((main) '((moveto -1.1 0) (lineto -1.1 1.8) (moveto -1.1 0.9) (lineto 0 0.9)))
                   ((secondary) '((moveto -1.1 0) (lineto -1.1 1.8) (lineto 0 0)))
                   (else '()))))
     (noted! (drawn-sign 'startPrincipal
                         (make-path-markup 0.2 `(,@letter (moveto 0 0) (lineto 0 1.8) (lineto 1.3 1.8))))
             'principal symbol)))

stopPrincipal = #(drawn-sign 'stopPrincipal #{ \markup \path #0.2 #'((moveto 0 1.5) (lineto 1.3 1.5) (lineto 1.3 0)) #})

%% Strings and their pitches: c4\scordatura #'((6 "D2") (5 "G2"))
scordatura =
#(define-event-function (strings) (list?)
   (define (tuning string pitch)
     #{ \markup \small { \raise #0.2 \circle \fontsize #-2 #(number->string string) =
                         #(with-accidentals (string-trim-right pitch char-set:digit)) \hspace #0.5 } #})
   (apply noted! (written-sign 'scordatura (make-line-markup (map (lambda (row) (apply tuning row)) strings)))
          'scordatura strings))

%% A number here, and the text at the foot of the page.
editorNote =
#(define-event-function (text) (string?)
   (let ((room (written-sign 'editorNote #{ \markup \transparent \small "00" #})))
     (noted! #{ -\tweak Footnote.annotation-line ##f
                -\footnote #'(0 . 0)
                \markup \small \override #'(baseline-skip . 2.5) { \null \wordwrap-string #text } #room #}
             'footnote text)))
%% A bare number would be taken for a fingering.
\paper { footnote-numbering-function = #(lambda (index) (make-tiny-markup (format #f "~a)" (1+ index)))) }

%% A small clef before a note, which changes no note's place: its sign, line and octave.
reminderClef =
#(define-event-function (sign line octave) (string? integer? integer?)
   (let* ((glyph (if (equal? sign "none")
                     ""
                     #{ \markup \fontsize #-2 \musicglyph #(string-append "clefs." sign "_change") #}))
          (count #{ \markup \teeny \italic #(number->string (1+ (* 7 (abs octave)))) #})
          (clef (if (zero? octave)
                    glyph
                    #{ \markup \override #`(direction . ,(if (negative? octave) DOWN UP))
                       \override #'(baseline-skip . 0) \dir-column { #glyph #count } #})))
     (noted! #{ -\tweak outside-staff-priority ##f -\tweak Y-offset #(- line 3) -\tweak X-offset #-4.4
                -\tweak extra-spacing-width #'(0 . 0)
                #(written-sign 'reminderClef #{ \markup \parenthesize #clef #}) #}
             'clef sign line octave)))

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
