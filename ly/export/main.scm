;;; Makes LilyPond give an account of each file's music, in place of engraving it.
;;; The environment names the ly folder, the folder for the accounts (0.json, 1.json…) and the tag to keep.
;;; Needs: engravers json listen memory music versions
;;; Offers: tag

(define-module (lyscore export)
  #:use-module (lily)
  #:use-module (srfi srfi-1))

(define library (getenv "LYSCORE_LIBRARY"))
(define tag (string->symbol (getenv "LYSCORE_TAG")))

(primitive-load (string-append library "/library/versions.scm"))
(for-each (lambda (name) (primitive-load (string-append library "/export/" name ".scm")))
          '("json" "memory" "settings" "beams" "engravers" "listen" "music" "project"))

(define (header-fields . headers)
  (object (append-map (lambda (header) (if (module? header) (ly:module->alist header) '())) headers)))

(define (midi? output) (eq? 'midi (ly:output-def-lookup output 'output-def-kind)))

(define (midi-tempo midi)
  "The tempo that a \\midi block sets for itself, if any."
  (let ((tempo (any (lambda (operation) (and (eq? (cadr operation) 'tempoWholesPerMinute) (caddr operation)))
                    (ly:context-def-lookup (ly:output-def-lookup midi 'Score) 'property-ops))))
    (and tempo (not (= (whole-notes tempo) 15)) (former-value 'tempoWholesPerMinute tempo))))

(define (layout-of score default)
  (let ((outputs (ly:score-output-defs score)))
    (if (null? outputs) default (find (negate midi?) outputs))))

(define (report-score score headers default-layout any-printed?)
  "Beside a printed score, one for MIDI alone only tells of instruments and tempo. Its warnings are bracketed."
  (let* ((layout (layout-of score default-layout))
         (aside? (and any-printed? (not layout))))
    (say 'score (object `((bookHeader . ,(apply header-fields headers))
                          (header . ,(header-fields (ly:score-header score)))
                          (printed . ,(and layout #t))
                          (engravers . ,(engraver-names (or layout default-layout)))
                          (midiTempo . ,(and=> (find midi? (ly:score-output-defs score)) midi-tempo)))))
    (pause-collector!)
    (when aside? (display "(aside\n" (current-error-port)))
    (listen-to (prepared (keep-tag (ly:music-deep-copy (ly:score-music score)) tag))
               (or layout default-layout)
               #:opening-only? aside?)
    (when aside? (display "aside)\n" (current-error-port)))))

(define (report-book book outer-headers layout)
  (let* ((headers (append outer-headers (list (ly:book-header book))))
         (items (reverse (ly:book-scores book)))
         (any-printed? (any (lambda (item) (and (ly:score? item) (layout-of item layout))) items)))
    (for-each (lambda (part) (report-book part headers layout)) (reverse (ly:book-book-parts book)))
    (for-each (lambda (item)
                (cond ((markup-list? item) (say 'text item))
                      ((not (ly:score? item)))
                      ((ly:score-error? item) (say 'dropped))
                      (else (report-score item headers layout any-printed?))))
              items)))

(define (replace! name procedure) (module-set! (resolve-module '(lily)) name procedure))

(for-each (lambda (name)
            (replace! name (lambda (book paper layout output)
                             (report-book book (list (ly:parser-lookup '$defaultheader)) layout))))
          '(ly:book-process ly:book-process-to-systems))

;; LilyPond calls this for each file on its command line.
(let ((parse ly:parse-file)
      (number 0))
  (replace! 'ly:parse-file
            (lambda (file)
              (set! account-port
                    (open-output-file (simple-format #f "~a/~a.json" (getenv "LYSCORE_ACCOUNTS") number)
                                      #:encoding "UTF-8"))
              (set! number (1+ number))
              (chdir (dirname file))
              ;; LilyPond reads on after most errors. Its messages tell which they were.
              (catch 'ly-file-failed (lambda () (parse file)) noop)
              (say 'end)
              (close-port account-port))))

;; Found on the include path: LilyPond does not escape this name.
(include-settings! "export/traces.ly")
