;;; Two players on one staff. The music is cut into passages at those bar lines which nothing crosses,
;;; and each passage is set in the plainest way that shows both players.
;;; Needs: basics music paper spans staves transposition versions
;;; Offers: can-share? shared-staff

(define (polyphonic? music)
  (holds? (lambda (node)
            (or (named? node 'VoiceSeparator 'ContextChange)
                (and (named? node 'ContextSpeccedMusic) (or (get node 'create-new #f) (get node 'context-id #f)))
                (and (named? node 'SimultaneousMusic) (> (count rhythm-of-its-own? (get node 'elements)) 1))))
          music))

(define (rhythm-of-its-own? music)
  (and (not (named? music 'GraceMusic))
       (if (named? music 'SequentialMusic) (any rhythm-of-its-own? (get music 'elements)) (has-notes? music))))

(define (can-share? upper lower)
  "Whether one staff can show both: one instrument, key and octave, a voice each, and no chord names or figures."
  (define (outline staff)
    (list (changes-only (map-values (lambda (instrument) (field instrument 'id)) (field staff 'held)))
          (changes-only (map-values sharps-in (history-of key? (field staff 'music))))
          (history-of (lambda (node) (named? node 'OttavaEvent)) (field staff 'music))))
  (and (memq (field upper 'context) '(Staff DrumStaff))
       (equal? (outline upper) (outline lower))
       (not (any (lambda (staff)
                   (or (field staff 'chords) (field staff 'figures) (field staff 'numerals)
                       (polyphonic? (field staff 'music))))
                 (list upper lower)))))

(define (timed-line music bars end)
  "A history of the items of a voice, up to END, with long rests cut at the bar lines."
  (let next ((items (line-of (in-turn music (skip-for (- end (length-of music)))))) (time 0) (bars bars) (done '()))
    (if (null? items)
        (reverse! done)
        (let* ((item (car items))
               (stop (+ time (length-of item)))
               (bars (drop-while (lambda (bar) (<= bar time)) bars)))
          (if (and (pair? bars) (< (car bars) stop) (or (bar-rest? item) (skip? item)))
              (next (cons (altered item 'duration (lasting (- stop (car bars))) 'articulations '()) (cdr items))
                    (car bars) bars
                    (acons time (altered item 'duration (lasting (- (car bars) time))) done))
              (next (cdr items) stop bars (if (bar-check? item) done (acons time item done))))))))

(define (free-bar-lines bars line music)
  "Those at which an item begins, and which no slur, tie or hairpin crosses or ends on."
  (let ((onsets (make-hash-table))
        (spans (in-time-order (filter-map (lambda (span)
                                            (and (field span 'from)
                                                 (cons (field span 'from) (or (field span 'to) +inf.0))))
                                          (spans-of music))))
        (reach -1))
    (for-each (lambda (entry) (hashv-set! onsets (car entry) #t)) line)
    (filter identity
            (map-in-order (lambda (bar)
                            (while (and (pair? spans) (< (caar spans) bar))
                              (set! reach (max reach (cdar spans)))
                              (set! spans (cdr spans)))
                            (and (hashv-ref onsets bar) (< reach bar) bar))
                          bars))))

(define (passages line cuts)
  (if (null? cuts)
      (list (make-sequential-music (map cdr line)))
      (call-with-values (lambda () (span (lambda (entry) (< (car entry) (car cuts))) line))
        (lambda (before after) (cons (make-sequential-music (map cdr before)) (passages after (cdr cuts)))))))

(define (played passage)
  "The items of a passage that belong to its voice, without clefs, keys and settings."
  (filter (lambda (item) (or (carrier? item) (sounding? item) (named? item 'GraceMusic))) (get passage 'elements)))

(define (direction? event)
  (or (dynamic? event) (named? event 'TextScriptEvent 'MultiMeasureTextEvent)))

(define (directions passage)
  (append-map (lambda (entry)
                (map (lambda (event) (cons (car entry) event)) (filter direction? (events-on (cdr entry)))))
              (history-of carrier? passage)))

(define (silent? passage)
  (and (not (has-notes? passage)) (null? (directions passage))))

(define (rhythm-of passage)
  (map (lambda (item)
         (music-map (lambda (node)
                      (if (note? node)
                          (make-music 'NoteEvent
                                      'duration (get node 'duration) 'articulations (get node 'articulations))
                          node))
                    (copy item)))
       (played passage)))

(define (in-chords? upper lower)
  "Whether both have the same rhythm and marks, and the first is always the higher."
  (define (pitches passage)
    (map (lambda (note) (and (null? (get note 'tweaks)) (get note 'pitch #f)))
         (extract-named-music passage 'NoteEvent)))
  (and (= (length (pitches upper)) (length (pitches lower)))
       (every (lambda (high low) (and high low (> (ly:pitch-steps high) (ly:pitch-steps low))))
              (pitches upper) (pitches lower))
       (not (holds? (lambda (node) (and (is? node 'event-chord) (has-notes? node))) upper))
       (equal? (rhythm-of upper) (rhythm-of lower))))

(define (texture upper lower)
  (define (marked? passage) (holds? (lambda (node) (pair? (events-on node))) passage))
  (cond ((and (silent? upper) (silent? lower))
         (if (or (and (marked? lower) (not (marked? upper))) (every skip? (played upper))) 'lower-rests 'upper-rests))
        ((equal? (played upper) (played lower)) (if (has-notes? upper) 'unison 'upper-rests))
        ((silent? lower) (if (has-notes? upper) 'upper-alone 'upper-rests))
        ((silent? upper) (if (has-notes? lower) 'lower-alone 'lower-rests))
        ((in-chords? upper lower) 'chords)
        (else 'apart)))

(define (muted passage)
  (make-sequential-music
   (filter-map (lambda (item)
                 (cond ((named? item 'GraceMusic) (altered item 'element (skip-for (length-of (get item 'element)))))
                       ((or (carrier? item) (sounding? item)) (skip-for (length-of item)))
                       (else item)))
               (get passage 'elements))))

(define (chords-of upper lower)
  (let ((below (extract-named-music lower 'NoteEvent)))
    (map-some-music (lambda (node)
                      (and (note? node)
                           (let ((other (car below)))
                             (set! below (cdr below))
                             (make-event-chord (cons* (altered other 'articulations '())
                                                      (altered node 'articulations '())
                                                      (get node 'articulations))))))
                    upper)))

(define (apart! upper lower)
  "Directions that both have are printed once; the others stand on their player's side of the staff."
  (define (side! passage history direction)
    (for-each (lambda (entry) (ly:music-set-property! (cdr entry) 'direction direction)) history)
    passage)
  (define (tidy! upper lower wanted?)
    (let ((above (only wanted? (directions upper)))
          (below (only wanted? (directions lower))))
      (if (equal? above below)
          (music-filter (lambda (node) (not (wanted? node))) lower)
          (begin (side! upper above UP) (side! lower below DOWN)))))
  (tidy! upper lower dynamic?)
  (tidy! upper lower (lambda (event) (and (direction? event) (not (dynamic? event)))))
  (list (in-turn (make-voice-props-set 0) upper (make-voice-props-revert))
        (in-turn (make-voice-props-set 1) lower (make-voice-props-revert))))

(define (set-passage style upper lower)
  (case style
    ((apart) (apart! upper lower))
    ((chords) (list (chords-of upper lower) (muted lower)))
    ((lower-alone lower-rests) (list (muted upper) lower))
    (else (list upper (muted lower)))))

(define (style-labels styles)
  "\"1.\", \"2.\" or \"a 2\", wherever that changes."
  (let ((last-played #f))
    (map-in-order (lambda (style)
                    (and (not (memq style (list last-played 'upper-rests 'lower-rests)))
                         (begin (set! last-played style)
                                (and=> (field '((upper-alone . solo1) (lower-alone . solo2) (unison . unisono)) style)
                                       part-combine-label))))
                  styles)))

(define (with-shared-clefs uppers lowers opening)
  "The passages of both players, in the clefs of the lower one who is playing."
  (let* ((printed (make-clef-set (or opening "percussion")))
         (own (list printed printed)))
    (define (clef-after passage before)
      (last (cons before (filter clef-settings (get passage 'elements)))))
    (define (without-clefs passage)
      (make-sequential-music (remove clef-settings (get passage 'elements))))
    (define (led passage clef)
      (let ((restated? (not (equal? (clef-settings clef) (clef-settings printed)))))
        (set! printed (clef-after passage clef))
        (make-sequential-music (append (if restated? (list (copy clef)) '()) (get passage 'elements)))))
    (map-in-order (lambda (upper lower)
                    (let ((both (cond ((has-notes? lower) (list (without-clefs upper) (led lower (cadr own))))
                                      ((or (has-notes? upper) (eq? upper (car uppers)))
                                       (list (led upper (car own)) (without-clefs lower)))
                                      (else (list (without-clefs upper) (without-clefs lower))))))
                      (set! own (map clef-after (list upper lower) own))
                      both))
                  uppers lowers)))

(define (combined-voices upper lower timeline opening-clef)
  (let* ((end (max (length-of upper) (length-of lower)))
         (bars (cdr (bar-lines (together timeline upper) end)))
         (high (timed-line upper bars end))
         (low (remove (lambda (entry) (key? (cdr entry))) (timed-line lower bars end)))
         (cuts (free-bar-lines (free-bar-lines bars high upper) low lower))
         (pieces (with-shared-clefs (passages high cuts) (passages low cuts) opening-clef))
         (styles (map (lambda (both) (apply texture both)) pieces))
         (set (map (lambda (style label both)
                     (let ((voices (apply set-passage style both)))
                       (if (eq? style 'lower-alone)
                           (list (car voices) (in-turn label (cadr voices)))
                           (list (in-turn label (car voices)) (cadr voices)))))
                   styles (style-labels styles) pieces)))
    (list (make-sequential-music (map car set)) (make-sequential-music (map cadr set)))))

(define (guide-name staff)
  (string-append (field staff 'stem) "-words"))

(define (guided-verses staff shared)
  "The verses, set to an unseen copy of the player's notes, since the staff does not show them all."
  (map (lambda (verse)
         (music-map (lambda (node)
                      (cond ((named? node 'LyricCombineMusic)
                             (altered node 'associated-context (guide-name staff) 'associated-context-type 'NullVoice))
                            ((and (lyrics-context? node) (assignment node 'alignAboveContext))
                             (altered node 'property-operations
                                      (cons `(assign alignAboveContext ,(field shared 'stem))
                                            (delq (assignment node 'alignAboveContext)
                                                  (get node 'property-operations)))))
                            (else node)))
                    (set-to-voice verse staff)))
       (field staff 'lyrics)))

(define (singers upper lower)
  "Those whose words are printed."
  (define (sung staff) (cons (field staff 'lyrics) (map car (history-of note? (field staff 'music)))))
  (let ((both (filter (lambda (staff) (pair? (field staff 'lyrics))) (list upper lower))))
    (if (and (= (length both) 2) (equal? (sung upper) (sung lower))) (list upper) both)))

(define (without-repeat-signs! music)
  "One player's sign would stand over the other's notes."
  (define (sign? node) (memq 'repeat-sign (get node 'tags)))
  (if (holds? sign? music) (music-filter (negate sign?) music) music))

(define (shared-staff upper lower)
  (let* ((voices (map (lambda (staff) (without-repeat-signs! (field staff 'music))) (list upper lower)))
         (sung (singers upper lower))
         (guides (map (lambda (staff) (new-context 'NullVoice (guide-name staff) (copy (field staff 'music)))) sung))
         (staff (with upper
                      'lyrics (append-map (lambda (singer) (guided-verses singer upper)) sung)
                      'operations (cons '(consists Merge_rests_engraver) (or (field upper 'operations) '())))))
    (if (any (lambda (music) (holds? (lambda (node) (eq? (get node 'symbol) 'partCombineForced)) music)) voices)
        ;; The files give LilyPond's own combiner its orders.
        (with staff 'music (in-turn) 'partners (cons #{ \partCombine #(car voices) #(cadr voices) #} guides))
        (let ((set (combined-voices (car voices) (cadr voices) (field upper 'timeline) (field upper 'clef))))
          (with staff
                'music (car set)
                'partners (cons (new-context (voice-type lower) (field lower 'stem) (cadr set)) guides))))))
