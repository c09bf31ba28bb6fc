% Loaded ahead of a project by `lyscore build`, which then chooses the books that this process makes.
% Each line of ours in the log is a marker and a JSON list:
%   ["offer", files read so far, [[kind, name, stem, wanted, weight], ...]]
%   ["made", files that the book depends on]
% The answer to either, on standard input, is the number of the next book to make, or an empty line to read on.
% Book N of offer M is written into the folder M-N of $LYSCORE_STAGE.
\version "2.24.0"

\include "older-copy.ly"

#(define ly-score:scheduler
   (let ((process ly:book-process)
         (read-line (@ (ice-9 rdelim) read-line))
         (log (current-error-port))
         (offers 0)
         (folder #f))
     (define (json value)
       (cond ((list? value) (string-append "[" (string-join (map json value) ",") "]"))
             ((boolean? value) (if value "true" "false"))
             ((number? value) (number->string value))
             ((symbol? value) (json (symbol->string value)))
             (else (string-append "\"" (string-concatenate (map escaped (string->list value))) "\""))))
     (define (escaped char)
       (if (or (char<? char #\space) (memv char '(#\" #\\)))
           (string-append "\\u" (string-pad (number->string (char->integer char) 16) 4 #\0))
           (string char)))
     (define (ask . message)
       (set-port-encoding! log "UTF-8")
       (display (string-append "\n@lyscore " (json message) "\n") log)
       (force-output log)
       (let ((answer (read-line)))
         (if (eof-object? answer) (primitive-exit 1) (string->number answer))))
     (define (offer books)
       (set! offers (1+ offers))
       (let next ((index (ask 'offer (ly:source-files)
                              (map (lambda (book)
                                     (map (lambda (name) (assq-ref book name)) '(kind name stem wanted? weight)))
                                   books))))
         (when index
           (set! folder (format #f "~a/~a-~a" (getenv "LYSCORE_STAGE") offers index))
           (let ((files ((assq-ref (list-ref books index) 'make))))
             (set! folder #f)
             (next (ask 'made files))))))
     ;; Any book outside ly-score:process is an offer of its own.
     (module-set! (resolve-module '(lily)) 'ly:book-process
                  (lambda (book paper layout name)
                    (define (make)
                      (process book paper layout (string-append folder "/" (basename name)))
                      '())
                    (if folder
                        (make)
                        (offer `(((kind . score) (name . ,name) (wanted? . #t) (weight . 0) (make . ,make)))))))
     offer))
