% The context of the pseudo-instrument time-sig: a row of large time signatures between the staves.
\version "2.24.0"

\layout {
  \context {
    \name TimeSig
    \type Engraver_group
    \alias Staff
    \alias Voice
    \consists Axis_group_engraver
    \consists Time_signature_engraver
    \numericTimeSignature
    \override TimeSignature.font-size = 8
    \override TimeSignature.break-visibility = #all-visible
    % The figures take no room from the notes above and below them.
    \override TimeSignature.extra-spacing-height = #'(0 . 0)
    \override VerticalAxisGroup.staff-affinity = #CENTER
    \override VerticalAxisGroup.nonstaff-relatedstaff-spacing.padding = 1
  }
}

% A context definition, so that it may stand anywhere in a \layout block.
timeSigLayout = #(ly:output-def-lookup $defaultlayout 'TimeSig)
