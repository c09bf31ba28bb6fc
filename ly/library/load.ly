% Loads the Scheme files, once, into a module of their own, so that no name in a project can disturb them.
\version "2.24.0"

#(if (not (defined? 'ly-score:library))
     (let ((library (make-fresh-user-module))
           (folder (dirname (car (ly:input-file-line-char-column (*location*))))))
       (define (read-all name)
         (let* ((path (string-append folder "/" name ".scm"))
                (port (open-input-string (ly:gulp-file-utf8 path))))
           (set-port-filename! port path)
           (module-define! library 'library-files (cons path (module-ref library 'library-files '())))
           (unfold eof-object? identity (lambda (previous) (read port)) (read port))))
       (for-each (lambda (name) (module-use! library (resolve-interface name)))
                 '((lily) (srfi srfi-1) (ice-9 regex) (ice-9 ftw) (ice-9 textual-ports)))
       (module-define! library 'registry-rows (car (read-all "instrument-data")))
       (for-each (lambda (form) (eval form library))
                 (append-map read-all
                             '("versions" "basics" "music" "spans" "instruments" "names" "specification" "reading"
                               "transposition" "changes" "cues" "rests" "timeline" "staves" "pairs" "generators"
                               "repeats" "sound" "paper" "turns" "mistakes" "rewriting" "headings" "excerpts"
                               "books" "process")))
       (module-define! (current-module) 'ly-score:library library)
       ((module-ref library 'keep-former-commands!) (current-module))
       (for-each (lambda (name) (module-define! (current-module) name (module-ref library name)))
                 '(ly-score:process ly-score:include ly-score:part-header current-folder ignore-cues?
                   addCustomInstrumentDefinition treble-clef-instrument bass-clef-instrument
                   staff-creator drum-staff-creator one-line-staff-creator piano-staff-creator
                   voice-staff-creator tab-staff-creator chord-names-creator figured-bass-creator
                   changeInstrument quickCue quickClefCue hideCueName showCueDynamicSpan hideCueDynamicSpan
                   set-paper-staff-size))))
