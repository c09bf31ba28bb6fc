% Loaded ahead of a project by `lyscore build`, which then chooses the books that this process makes.
% Each line of ours in the log is a marker and a JSON list:
%   ["offer", files read so far, [[kind, name, stem, wanted, weight, title], ...]]
%   ["made", files that the book depends on]
% The answer to either, on standard input, is a list: empty to read on, or else the number of the book to make,
% the folder to write it into, and its wishes (see library/books.scm).
\version "2.24.0"

\include "older-copy.ly"

#(define ly-score:scheduler
   (let ((process ly:book-process)
         (read-line (@ (ice-9 rdelim) read-line))
         (log (current-error-port))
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
       (set-port-encoding! (current-input-port) "UTF-8")
       (let ((answer (read-line)))
         (if (eof-object? answer) (primitive-exit 1) (call-with-input-string answer read))))
     (define (offer books)
       (let next ((order (ask 'offer (ly:source-files)
                              (map (lambda (book)
                                     (map (lambda (name) (assq-ref book name)) '(kind name stem wanted? weight title)))
                                   books))))
         (when (pair? order)
           (set! folder (cadr order))
           (let ((files (apply (assq-ref (list-ref books (car order)) 'make) (cddr order))))
             (set! folder #f)
             (next (ask 'made files))))))
     ;; Any book outside ly-score:process is an offer of its own.
     (module-set! (resolve-module '(lily)) 'ly:book-process
                  (lambda (book paper layout name)
                    (define (make . wishes)
                      (process book paper layout (string-append folder "/" (basename name)))
                      '())
                    (if folder
                        (make)
                        (offer `(((kind . other) (name . ,name) (wanted? . #t) (weight . 0) (make . ,make)))))))
     offer))
