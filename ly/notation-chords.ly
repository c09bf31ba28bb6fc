%% Chord symbols and numerals.
\version "2.24.0"

%% A chord symbol from its root, its suffix, and its bass if it has one.
#(define (chord-symbol root suffix bass context)
   (let ((name (lambda (pitch) ((ly:context-property context 'chordRootNamer) pitch #f))))
     (make-concat-markup
      `(,(name root) ,(with-accidentals suffix) ,@(if (ly:pitch? bass) (list "/" (name bass)) '())))))

%% Chord symbols as lead sheets have them: Cmaj7, Cdim, Cm7♭5. Each suffix goes with the semitones above its root.
plainChordNames =
\set chordNameFunction =
#(lambda (pitches bass inversion context)
   (let ((suffix (assoc-ref '((() . "ped") ((7) . "5") ((4 7) . "") ((3 7) . "m") ((4 8) . "+") ((3 6) . "dim")
                              ((2 7) . "sus2") ((5 7) . "sus4") ((4 7 9) . "6") ((3 7 9) . "m6")
                              ((4 7 10) . "7") ((4 7 11) . "maj7") ((3 7 10) . "m7") ((3 6 9) . "dim7")
                              ((4 8 10) . "+7") ((3 6 10) . "m7♭5") ((3 7 11) . "m(maj7)")
                              ((4 7 10 14) . "9") ((4 7 11 14) . "maj9") ((3 7 10 14) . "m9")
                              ((4 7 10 14 17) . "11") ((4 7 11 14 17) . "maj11") ((3 7 10 14 17) . "m11")
                              ((4 7 10 14 21) . "13") ((4 7 11 14 21) . "maj13") ((3 7 10 14 21) . "m13"))
                            (map (lambda (pitch) (ly:pitch-semitones (ly:pitch-diff pitch (car pitches))))
                                 (cdr pitches)))))
     (if suffix
         (chord-symbol (car pitches) suffix (if (ly:pitch? inversion) inversion bass) context)
         (ignatzek-chord-names pitches bass inversion context))))

%% A chord that NAMER draws; a rest gets NO-CHORD.
#(define (chord-named namer no-chord chord . entry)
   (for-each (lambda (note) (apply noted! note entry)) (extract-typed-music chord '(note-event rest-event)))
   #{ \once \set chordNameFunction = #namer \once \set noChordSymbol = #no-chord #chord #})

%% A chord with a suffix of its own: \suffix "add9" c1:1.3.5.9
suffix =
#(define-music-function (text chord) (string? ly:music?)
   (chord-named (lambda (pitches bass inversion context)
                  (chord-symbol (car pitches) text (if (ly:pitch? inversion) inversion bass) context))
                text chord 'suffix text))

%% A bass for a chord that is written as notes: \overBass e <c e g bes des' dis'>1
overBass =
#(define-music-function (bass chord) (ly:pitch? ly:music?)
   (let ((notes (ly:music-property chord 'elements)))
     (make-event-chord
      (cons (make-music 'NoteEvent 'pitch bass 'duration (ly:music-property (car notes) 'duration) 'bass #t) notes))))

%% A secondary function: \numeralOf "V" "7" "ii" a2:7
numeralOf =
#(define-music-function (text figures other chord) (string? string? string? ly:music?)
   (let* ((sign (or (string-index figures char-set:digit) (string-length figures)))
          (stack (map with-accidentals (string-split (substring figures sign) #\/)))
          (drawing #{ \markup \concat {
                        #(with-accidentals text) #(with-accidentals (substring figures 0 sign)) \hspace #0.1
                        \raise #1.1 \fontsize #-4 \override #'(baseline-skip . 1.4) \column #stack
                        #(with-accidentals (if (string-null? other) "" (string-append "/" other))) } #}))
     (chord-named (const drawing) drawing chord 'numeral text figures other)))

%% A Roman numeral, a Nashville number or a function, with its figures: \numeral "V" "6/5" g2:7/+b
numeral = #(define-music-function (text figures chord) (string? string? ly:music?) (numeralOf text figures "" chord))
