%% Note heads, beams, tuplets, repeat signs and syllables: what stands before or around notes.
\version "2.24.0"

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

%% Text in a note head: \headText "Do" c4
headText =
#(define-music-function (text note) (string? ly:music?)
   (define (lettered grob)
     (let* ((filled? (> (ly:grob-property grob 'duration-log) 1))
            (letters (centered-stencil
                      (grob-interpret-markup grob #{ \markup \sans \bold \fontsize #-6 #(with-accidentals text) #})))
            (radius (max 0.7 (+ 0.25 (interval-end (ly:stencil-extent letters X)))))
            (oval (lambda (filled?) (make-ellipse-stencil radius 0.58 0.1 filled?))))
       (ly:stencil-translate-axis (ly:stencil-add (stencil-with-color (oval #t) white)
                                                  (oval filled?)
                                                  (if filled? (stencil-with-color letters white) letters))
                                  radius X)))
   #{ \tweak stencil #lettered \tweak layer #2 \tweak stem-attachment #'(1 . 0) #(noted! note 'head-text text) #})

%% Notes that are there for playback alone, up to \heardAndSeen.
heardOnly = {
  \hideNotes
  \override NoteColumn.ignore-collision = ##t
  \hide Beam \hide Tie \hide Slur \hide Script \hide StemTremolo \hide TupletNumber \hide TupletBracket
}

heardAndSeen = \undo \heardOnly

%% A sign that is heard and not printed: c4-\unseen -.
unseen = \tweak stencil ##f \etc

%% Changes each note of some music.
#(define (each-note! change! music)
   (for-each change! (extract-typed-music music 'note-event))
   music)

%% Notes that are printed and not heard.
unheard =
#(define-music-function (music) (ly:music?)
   (each-note! (lambda (note) (noted! note 'silent)) music))

%% Slashes that ask the player to improvise: \slashes { b4 b b b }
slashes =
#(define-music-function (music) (ly:music?)
   (each-note! (lambda (note)
                 #{ \tweak style #'slash \tweak Y-offset #0 \tweak Stem.stencil ##f \tweak Flag.stencil ##f
                    \tweak Accidental.stencil ##f #(noted! note 'slash) #})
               (unheard music)))

%% Notes that are played only in some passes through a repeat: \onPasses #'(2) c4
onPasses =
#(define-music-function (passes music) (list? ly:music?)
   (each-note! (lambda (note) (apply noted! note 'passes passes)) music))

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

%% Takes the ink from what a repeat sign stands for. A fermata must still be seen.
#(define (conceal! grob)
   (let ((type (and=> (event-cause grob) (lambda (event) (ly:event-property event 'articulation-type #f)))))
     (unless (and type (string-suffix? "fermata" (format #f "~a" type)))
       (ly:grob-set-property! grob 'transparent #t)
       (ly:grob-set-property! grob 'whiteout #f))))

%% Notes under a repeat sign. They stay in the music, so that they are heard, quoted in cues and exported.
%% \removeWithTag #'repeat-sign prints them again.
underRepeat =
#(define-music-function (music) (ly:music?)
   (let ((settings (acons '(NoteHead no-ledgers) #t
                          (map (lambda (grob) (cons (list grob 'after-line-breaking) conceal!))
                               '(NoteHead TabNoteHead Stem Flag Beam Dots Rest MultiMeasureRest Accidental
                                 AccidentalCautionary Tie LaissezVibrerTie Slur Script Fingering StringNumber
                                 StemTremolo Arpeggio Glissando TupletBracket TupletNumber Parentheses)))))
     (define (for-each-setting command)
       (tag 'repeat-sign (make-sequential-music (map command settings))))
     (make-sequential-music
      (list (for-each-setting (lambda (setting) #{ \temporary \override #(car setting) = #(cdr setting) #}))
            music
            (for-each-setting (lambda (setting) #{ \revert #(car setting) #}))))))

%% One of LilyPond's repeat signs, in the place of some music.
#(define (repeat-sign name music . properties)
   (make-simultaneous-music
    (list (tag 'repeat-sign
               (context-spec-music (apply make-music name 'length (ly:music-length music) properties) 'Bottom))
          (underRepeat music))))

%% The sign for "the last beat again": \beatRepeat { c16 d e f }
beatRepeat =
#(define-music-function (beat) (ly:music?)
   (let* ((durations (delete-duplicates (map (lambda (event) (ly:music-property event 'duration))
                                          (extract-typed-music beat 'rhythmic-event))))
          ;; A slash for each beam; mixed values get LilyPond's sign with dots.
          (count (if (= (length durations) 1) (max 1 (- (ly:duration-log (car durations)) 2)) 0)))
     #{ #(noted-in 'Bottom 'simile (ly:moment-main (ly:music-length beat)) #f)
        #(repeat-sign 'RepeatSlashEvent beat 'slash-count count) #}))

%% The sign for "the last bar again": \barRepeat { c4 e g e }
barRepeat =
#(define-music-function (bar) (ly:music?)
   #{ #(noted-in 'Bottom 'simile (ly:moment-main (ly:music-length bar)) 1) #(repeat-sign 'PercentEvent bar) #})

%% The bar at whose end the sign for several bars stands. Beyond two, it shows their number.
repeatSignAfter =
#(define-music-function (count bar) (index? ly:music?)
   (if (> count 2)
       #{ \set countPercentRepeats = ##t #(repeat-sign 'DoublePercentEvent bar 'repeat-count count) #}
       (repeat-sign 'DoublePercentEvent bar)))

%% The first of several bars that one sign repeats, with their count and length: \barsRepeat #2 1*2 { c2 e }
barsRepeat =
#(define-music-function (count length bar) (index? ly:duration? ly:music?)
   #{ #(noted-in 'Bottom 'simile (ly:moment-main (ly:music-length (make-skip-music length))) count)
      #(if (> count 3) (underRepeat bar) (repeatSignAfter count bar)) #})

%% Syllables that are no words: \humming Mm
humming = #(define-music-function (sound) (ly:music?) (tweak 'font-shape 'italic (noted! sound 'wordless 'humming)))

laughing = #(define-music-function (sound) (ly:music?) (tweak 'font-shape 'italic (noted! sound 'wordless 'laughing)))
