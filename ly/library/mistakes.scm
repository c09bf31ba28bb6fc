;;; Slips in editing that LilyPond would engrave in silence.
;;; Needs: basics music names reading specification
;;; Offers: counted check-length check-unused-files

(define (warn-in path message . arguments)
  (ly:warning-located (string-append path ":1:1") "~a" (apply format #f message arguments)))

(define (counted count noun)
  (format #f "~a ~a~a" count noun (if (= count 1) "" "s")))

(define (length-in-bars end timeline)
  "A pickup is not counted."
  (let* ((lines (bar-lines timeline (+ end INSTANT)))
         (bars (max 0 (- (length lines) (if (pickup? timeline) 2 1))))
         (left (- end (last lines))))
    (cond ((zero? left) (counted bars "bar"))
          ((= end (length-of timeline)) (counted (1+ bars) "bar"))
          (else (format #f "~a and ~a of a whole note" (counted bars "bar") left)))))

(define INSTANT 1/4096)

(define (check-length player stem music folder tag)
  "In a project that is written by hand, time_signature.ly may end at its last change."
  (let* ((timeline (read-timeline folder tag))
         (own (length-of music))
         (shared (length-of timeline)))
    (when (and (positive? own)
               (or (< own shared)
                   (and (> own shared 0) (or (option 'states-format?) (holds? final-bar? timeline)))))
      (warn-in (path-of folder stem) "~a has ~a in ~a, where time_signature.ly has ~a"
               (markup->string (on-one-line (or (field player 'usual-name) (field player 'name))))
               (length-in-bars own timeline) folder (length-in-bars shared timeline)))))

(define (final-bar? music)
  (equal? (get music 'bar-type) "|."))

(define (music-files folder)
  "Their names without .ly."
  (filter-map (lambda (name)
                (and (string-suffix? ".ly" name) (not (string-prefix? "." name)) (string-drop-right name 3)))
              (or (scandir (dirname (path-of folder "any"))) '())))

(define (staff-of-file name)
  "\"oboe\" for \"oboe-lyrics2\"."
  (let ((companion (string-match "-(lyrics[0-9]*|chords|figures|numerals)$" name)))
    (if companion (match:prefix companion) name)))

(define (text-in path)
  (or (false-if-exception (call-with-input-file path get-string-all #:encoding "ISO-8859-1")) ""))

(define (holds-music? path)
  (any (lambda (line) (let ((line (string-trim-both line))) (not (or (string-null? line) (string-prefix? "%" line)))))
       (string-split (text-in path) #\newline)))

(define (likely-misspelling name known)
  (let ((near (nearest name known)))
    (if (<= (edit-distance (string-downcase name) (string-downcase near)) (/ (string-length name) 2))
        (format #f "; the nearest is ~a.ly" near)
        "")))

(define (check-unused-files main stems)
  "A file is in use if it belongs to one of STEMS, or if another file includes it or takes a cue from it."
  (define folders (map (lambda (movement) (field movement 'folder)) (option 'movements)))
  (define texts
    (delay (map text-in (cons main (append-map (lambda (folder)
                                                 (map (lambda (name) (path-of folder name)) (music-files folder)))
                                               folders)))))
  (define (mentioned? name)
    (or (member name (force cue-sources))
        (any (lambda (text) (string-contains text (string-append name ".ly\""))) (force texts))))
  (define cue-sources
    (delay (append-map (lambda (text)
                         (map (lambda (cue) (string-delete (string->char-set "(). \"") (match:substring cue 2)))
                              (list-matches "\\\\quick(Clef)?Cue +#'(\\([^)]*\\)|[^ ]+)" text)))
                       (force texts))))
  (for-each (lambda (folder)
              (for-each (lambda (name)
                          (unless (or (member name (cons "time_signature" stems))
                                      (member (staff-of-file name) stems)
                                      (equal? (basename main) (string-append name ".ly"))
                                      (not (holds-music? (path-of folder name)))
                                      (mentioned? name))
                            (warn-in (path-of folder name)
                                     "no player in ~a uses this file, so it is not engraved~a"
                                     (basename main) (likely-misspelling name (cons "time_signature" stems)))))
                        (music-files folder)))
            (delete-duplicates folders)))
