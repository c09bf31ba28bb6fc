;;; A player's part for another instrument: the same sounds, as if they had been entered for that one.
;;; Needs: basics changes cues excerpts generators instruments mistakes music names reading specification staves
;;;   transposition
;;; Offers: rewritten-player bracketed keeps-clefs? rewritten!

(define (rewritable? instrument)
  (memq (generator-kind instrument) '(staff-creator voice-staff-creator)))

(define (rewritten-player player id)
  (let ((own (field player 'instrument))
        (other (instrument-for id)))
    (for-each (lambda (instrument)
                (unless (rewritable? instrument)
                  (fail "~a cannot be written for ~a: only music on one pitched staff can, and ~a has other staves"
                        (field player 'stem) id (field instrument 'id))))
              (list own other))
    (let* ((alike? (same-base? own other))
           (pitched (if (or (not alike?) (equal? (view-interval other 'part) MIDDLE-C))
                        other
                        (with other 'crook (sounding-pitch other)))))
      (with player
            'instrument other
            'entered-for own
            'usual-name (field player 'name)
            'part-id (format #f "~a-as-~a" (field player 'stem) id)
            'name (if alike?
                      (full-name pitched (field player 'number))
                      (words (full-name other)
                             (bracketed (words "for" (on-one-line (field player 'name))))))))))

(define (bracketed text)
  (if (string? text) (string-append "(" text ")") (make-concat-markup (list "(" text ")"))))

(define (keeps-clefs? player)
  (let ((own (field player 'entered-for))
        (other (field player 'instrument)))
    (or (not own) (and (same-base? own other) (equal? (clef-of own #t) (clef-of other #t))))))

(define (rewritten! music player folder)
  "Changes of instrument go, since the new one plays it all."
  (let* ((other (field player 'instrument))
         (held (instruments-held (record 'instrument (field player 'entered-for)) (history-of change? music)))
         (shifts (map-values (lambda (instrument)
                               (octaves (- (field instrument 'sounding-octave) (field other 'sounding-octave))))
                             held))
         (clefs? (keeps-clefs? player))
         (notes (music-filter (lambda (node)
                                (not (or (change? node)
                                         (and (not clefs?) (or (clef-settings node) (named? node 'OttavaEvent))))))
                              (transpose-stretches! music (changes-only shifts)))))
    (check-range notes player folder)
    (if (or (field other 'keyless) (not (sounding? notes)) (holds? key? (together notes (read-timeline folder 'part))))
        notes
        (together (scheduled (keys-of-the-piece folder)) notes))))

(define (keys-of-the-piece folder)
  "From the first player who has key signatures. Those at concert pitch are asked first."
  (define (concert? player) (equal? (view-interval (field player 'instrument) 'part) MIDDLE-C))
  (let ((players (remove (lambda (player) (field (field player 'instrument) 'keyless))
                         (players-in (option 'ensemble)))))
    (or (any (lambda (player)
               (let ((keys (history-of key? (field (cue-staff player folder) 'music))))
                 (and (pair? keys) keys)))
             (append (filter concert? players) (remove concert? players)))
        '())))

(define (check-range music player folder)
  (let* ((instrument (field player 'instrument))
         (range (or (field instrument 'range) '(0 127)))
         (outside (only (lambda (note)
                          (and (note? note)
                               (get note 'pitch #f)
                               (not (<= (car range)
                                        (+ 60 (* 12 (field instrument 'sounding-octave))
                                           (ly:pitch-semitones (get note 'pitch)))
                                        (cadr range)))))
                        (history-of (lambda (node) (or (note? node) (cue-voice? node))) music))))
    (when (pair? outside)
      (let* ((bars (numbered-bars (read-timeline folder 'part) (length-of music)))
             (numbers (delete-duplicates (map (lambda (entry) (value-at bars (car entry) 1)) outside))))
        (ly:music-warning (cdar outside)
                          (format #f "~a has ~a out of the range of the ~a, in ~a ~a~a"
                                  (field player 'stem) (counted (length outside) "note")
                                  (markup->string (full-name instrument))
                                  (if (null? (cdr numbers)) "bar" "bars")
                                  (string-join (map text-of (take numbers (min BARS-NAMED (length numbers)))) ", ")
                                  (if (> (length numbers) BARS-NAMED) " and more" "")))))))

(define BARS-NAMED 12)
