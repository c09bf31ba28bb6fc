% Page breaks and font hooks. The cue commands are in cues.scm, and \changeInstrument in changes.scm.
\version "2.24.0"

partBreak = \tag #'part { \pageBreak }
noPartBreak = \tag #'part { \noPageBreak }

% A project may have defined either hook already.
#(for-each (lambda (hook)
             (if (not (or (defined? hook) (defined? (symbol-append hook '-markup))))
                 (primitive-eval `(define-markup-command (,hook layout props text) (markup?)
                                    (interpret-markup layout props text)))))
           '(mainfont secondaryfont))
