;;; The files of a project.
;;; Needs: basics music specification versions
;;; Offers: ly-score:part-header current-folder ignore-cues? consulted-files faulty-files path-of create-file
;;;   check-files with-tag read-music read-companion read-verses read-timeline ly-score:include

(define ly-score:part-header (make-fluid (make-module)))
(define current-folder (make-fluid #f))
(define ignore-cues? (make-fluid #t))

;; Every file that the present book depends on, even if it is not there yet, and those with errors in them.
(define consulted-files '())
(define faulty-files '())

(define (path-of folder stem)
  (let ((path (string-append folder "/" stem ".ly"))
        (root (or (option 'root) ".")))
    (if (or (equal? root ".") (absolute-file-name? path)) path (string-append root "/" path))))

(define (create-file folder stem)
  "A project that cannot be written to is engraved all the same."
  (define (create-folder path)
    (unless (file-exists? path)
      (create-folder (dirname path))
      (false-if-exception (mkdir path))))
  (let ((path (path-of folder stem)))
    (unless (or (option 'read-only?) (file-exists? path))
      (create-folder (dirname path))
      (false-if-exception (close-port (open-file path "a"))))))

(define (parse-file path)
  "A file's music, followed by the files that were read for it."
  (if (file-exists? path)
      (let* ((parser (ly:parser-clone))
             (music (ly:parse-string-expression parser (format #f "{ \\include #~s }" path) path 1)))
        (when (ly:parser-has-error? parser)
          (set! faulty-files (lset-adjoin equal? faulty-files path)))
        (cons (if (ly:music? music) music (in-turn)) (ly:source-files parser)))
      (list (in-turn))))

(define (check-files)
  (when (pair? faulty-files)
    (fail "nothing more is engraved, because of the errors in ~a" (string-join (reverse faulty-files) ", "))))

(define (with-tag tag music)
  "Without what is meant only for the other of score and part. A project's own tags remove nothing."
  (define other (if (eq? tag 'score) 'part 'score))
  (define (kept? node)
    (renew-setting! node)
    (let ((tags (get node 'tags)))
      (or (not (memq other tags)) (memq tag tags))))
  (expand-repeat-notes!
   (expand-repeat-chords! (cons 'rhythmic-event (ly:parser-lookup '$chord-repeat-events)) (music-filter kept? music))))

(define (read-music folder stem tag)
  "A file's music for the score or for a part, which the caller may change.
The score, MIDI and cues share one reading; a part reads afresh, since the fluids differ."
  (define path (path-of folder stem))
  (define (read-afresh)
    (with-fluids ((current-folder folder) (ignore-cues? (eq? tag 'score)))
      (let ((parsed (parse-file path)))
        (cons (with-tag tag (car parsed)) (cdr parsed)))))
  (let* ((shared (and (eq? tag 'score) (option 'readings)))
         (reading (cond ((not shared) (read-afresh))
                        ((hash-ref shared path))
                        (else (let ((fresh (read-afresh)))
                                (if (member path faulty-files) fresh (hash-set! shared path fresh)))))))
    (set! consulted-files (append (cons path (cdr reading)) consulted-files))
    (if shared (copy (car reading)) (car reading))))

(define (read-companion folder stem suffix tag)
  (let ((music (read-music folder (string-append stem "-" suffix) tag)))
    (and (holds? (lambda (node) (get node 'duration #f)) music) music)))

(define (read-verses folder stem tag)
  (let next ((verse 1))
    (let* ((suffix (if (= verse 1) "lyrics" (format #f "lyrics~a" verse)))
           (music (read-companion folder stem suffix tag)))
      (cond (music (cons music (next (1+ verse))))
            ((or (= verse 1) (file-exists? (path-of folder (string-append stem "-" suffix)))) (next (1+ verse)))
            (else '())))))

(define (read-timeline folder tag)
  (read-music folder "time_signature" tag))

(define (ly-score:include folder stem)
  "For staff generators: the music in FOLDER/STEM.ly."
  (create-file folder (text-of stem))
  (read-music folder (text-of stem) (if (fluid-ref ignore-cues?) 'score 'part)))
