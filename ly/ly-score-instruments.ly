% The instruments of library/instrument-data.scm, and \addCustomInstrumentDefinition for any other.
\version "2.24.0"

\include "library/load.ly"
