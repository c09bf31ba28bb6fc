% A project of release 1 carries a library that LilyPond 2.26 cannot run, and that knows none of the later keywords.
% It does not load its Scheme where a library is there already. The project's house style is still read.
\version "2.24.0"

#(when (and (file-exists? "ly-score/process.scm") (not (file-exists? "ly-score/library")))
   (ly:parser-include-string "\\include \"library/load.ly\""))
