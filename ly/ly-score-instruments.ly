% The instruments of instrument-data.scm, and \addCustomInstrumentDefinition for any other.
\version "2.24.0"

\include "ly-score-load.ly"
