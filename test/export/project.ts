const ly = String.raw;

/** A project as it might have been written by hand for the original library. */
export const PROJECT = {
  "old/score.ly": ly`\version "2.16.0"
    \include "ly-score.ly"
    \addCustomInstrumentDefinition "serpentone"
      #(list (cons 'instrumentName "Serpentone") (cons 'instrumentTransposition #{ d' #}))
      #'((key . "serpentone") (clef . "bass") (transposed-clef . "tenor"))
    #(ly-score:process "sextet" '((title "Sextet")) '()
      '(("slow" ((piece "I. Adagio"))) ("fast" ()))
      '(Parallel "all" (StaffGroup "winds" (oboe . (1 . 2)) clarinet serpentone) time-sig piano (contrabass . "I") tuba)
      #:names '((oboe1 "Hautbois")) #:group-names '(("winds" "Fiati")) #:transpose? #t #:include-score? #t)`,
  "old/slow/time_signature.ly": ly`{ \time 3/4 \repeat volta 2 { s2.*2 } }`,
  "old/slow/oboe1.ly": ly`\relative c''' { \key c \major g2. a }`,
  "old/slow/oboe1-lyrics.ly": ly`\lyricmode { la }`,
  "old/slow/oboe2.ly": ly`{ \key c \major \quickCue #'(oboe . 1) 2. \tag #'score e''2. \tag #'part f''2. }`,
  "old/slow/clarinet.ly": ly`{ \changeInstrument #'clarinet-in-a \key c \major c'2. \changeInstrument #'bass-clarinet c }`,
  "old/slow/serpentone.ly": "{ c2. c }",
  "old/slow/piano-right.ly": "{ c''2. c'' }",
  "old/slow/piano-right-chords.ly": ly`\chordmode { c2.:m }`,
  "old/slow/piano-left.ly": ly`{ \clef alto \grace b8 c'2. c' }`,
  "old/slow/contrabassI.ly": "{ c2. d }",
  "old/slow/contrabassI-figures.ly": ly`\figuremode { <6>2. }`,
  "old/fast/oboe1.ly": "{ c''1 }",
};
