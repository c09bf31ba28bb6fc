% ly-score: a score and its parts from one description of the ensemble.
% The project format is Mark Witmer's. This implementation comes with lyscore, under the MIT licence.
\version "2.24.0"

\include "ly-score-instruments.ly"
\include "ly-score-time-sig.ly"
\include "stdlib.ly"
\include "notation.ly"
\include "library/commands.ly"
\include "ly-score-style.ly"
