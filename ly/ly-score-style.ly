% The house style. A project's own \paper and \layout blocks start from it, and may overrule any of it.
\version "2.24.0"

#(define-markup-command (ly-score-wrapped layout props field) (symbol?)
   "A header field, on several centred lines if it is text that is too long for one."
   (let ((value (chain-assoc-get field props))
         (whole (interpret-markup layout props (make-fromproperty-markup field))))
     (if (and (string? value)
              (> (interval-length (ly:stencil-extent whole X)) (ly:output-def-lookup layout 'line-width)))
         (interpret-markup layout props
                           (make-center-column-markup
                            (make-wordwrap-lines-markup-list (string-split value #\space))))
         whole)))

#(define (ly-score:hairpin-length hairpin)
   "LilyPond's least length takes no account of the dynamics at a hairpin's ends, which can leave it no room."
   (define (reach side)
     (let ((bound (ly:spanner-bound hairpin side)))
       (if (grob::has-interface bound 'dynamic-text-interface)
           (+ 1 (interval-length (ly:grob-extent bound bound X)))
           0)))
   (+ 2 (reach LEFT) (/ (reach RIGHT) 2)))

\paper {
  top-margin = 10\mm
  bottom-margin = 10\mm
  top-margin-default = 10\mm
  bottom-margin-default = 10\mm
  tagline = ##f
  markup-system-spacing.padding = 2
  score-markup-spacing.padding = 3
  top-system-spacing.padding = 2
  top-markup-spacing.padding = 2
  last-bottom-spacing.padding = 2
  system-system-spacing.padding = 2
  % The page breaker only estimates heights, and misses marks that pile up.
  page-breaking-system-system-spacing.padding = 3.5

  bookTitleMarkup = \markup \override #'(baseline-skip . 3.5) \column {
    \fill-line {
      \line { \large \bold \fromproperty #'header:instrument \fromproperty #'header:ly-score-notice }
      \null
    }
    \fill-line { \italic \fromproperty #'header:dedication }
    \fill-line { \fontsize #5 \bold \ly-score-wrapped #'header:title }
    \fill-line { \large \bold \ly-score-wrapped #'header:subtitle }
    \fill-line { \ly-score-wrapped #'header:subsubtitle }
    \vspace #0.4
    \fill-line { \fromproperty #'header:poet \fromproperty #'header:composer }
    \fill-line { \fromproperty #'header:meter \fromproperty #'header:arranger }
  }
  scoreTitleMarkup = \markup \column {
    \if \should-print-all-headers { \bookTitleMarkup \hspace #1 }
    \fill-line { \fontsize #2 \bold \ly-score-wrapped #'header:piece }
    \fill-line { \null \fromproperty #'header:opus }
  }
}

ly-score-nesting = \with {
  \accepts StaffGroup
  \accepts ChoirStaff
  \accepts GrandStaff
  \accepts PianoStaff
  \accepts SquareGroup
  \accepts LineGroup
  \accepts TimeSig
}

\layout {
  \context {
    \Score
    \ly-score-nesting
    soloText = "1."
    soloIIText = "2."
    aDueText = "a 2"
    \override CombineTextScript.font-series = #'normal
    \override InstrumentName.self-alignment-X = #RIGHT
    \override InstrumentName.padding = 1
    \override BarNumber.font-size = 0
    \override BarNumber.font-shape = #'italic
    \override BarNumber.padding = 2
    \override BarLine.space-alist.cue-clef = #'(extra-space . 0.5)
    \override LyricSpace.minimum-distance = 1.2
    \override LyricHyphen.minimum-distance = 0.8
    \override Hairpin.minimum-length = #ly-score:hairpin-length
    \override MultiMeasureRest.expand-limit = 1
    % A metronome mark goes above the count of a rest. Beside it, the two would read as one number.
    \override MultiMeasureRestNumber.skyline-horizontal-padding = 3
  }
  % A family keeps its bracket when it has one staff.
  \context { \StaffGroup \ly-score-nesting \override SystemStartBracket.collapse-height = 1 }
  \context { \ChoirStaff \ly-score-nesting }
  \context { \GrandStaff \ly-score-nesting }
  \context { \PianoStaff \ly-score-nesting }
  \context {
    \StaffGroup
    \name SquareGroup
    \alias StaffGroup
    systemStartDelimiter = #'SystemStartSquare
  }
  \context {
    \StaffGroup
    \name LineGroup
    \alias StaffGroup
    systemStartDelimiter = #'SystemStartBar
    \override SystemStartBar.padding = 0.6
    \override SystemStartBar.thickness = 3
  }
}
