;;; Staff generators, and the music of a whole ensemble.
;;; Needs: basics cues headings music names pairs reading rests specification staves timeline transposition
;;; Offers: staff-creator voice-staff-creator drum-staff-creator one-line-staff-creator piano-staff-creator
;;;   tab-staff-creator chord-names-creator figured-bass-creator generator-kind create-player-files own-generator-music
;;;   solo-music item-music time-sig-row?

(define (view-for transpose? full-score?)
  (cond ((option 'sounding?) 'sounding)
        ((not full-score?) 'part)
        (transpose? 'transposed)
        (else 'concert)))

(define (built-in kind)
  (lambda (instrument folder number transpose? full-score?)
    (let ((player (make-player instrument number))
          (view (view-for transpose? full-score?)))
      (create-player-files player kind folder)
      (or (player-music (staves-in-view player kind folder view) player folder view) (in-turn)))))

(define staff-creator (built-in 'staff-creator))
(define voice-staff-creator (built-in 'voice-staff-creator))
(define drum-staff-creator (built-in 'drum-staff-creator))
(define one-line-staff-creator (built-in 'one-line-staff-creator))
(define piano-staff-creator (built-in 'piano-staff-creator))
(define tab-staff-creator (built-in 'tab-staff-creator))
(define chord-names-creator (built-in 'chord-names-creator))
(define figured-bass-creator (built-in 'figured-bass-creator))

(define GENERATORS
  (record 'staff-creator staff-creator 'voice-staff-creator voice-staff-creator
          'drum-staff-creator drum-staff-creator 'one-line-staff-creator one-line-staff-creator
          'piano-staff-creator piano-staff-creator 'tab-staff-creator tab-staff-creator
          'chord-names-creator chord-names-creator 'figured-bass-creator figured-bass-creator
          'time-sig-creator #f))

(define (generator-kind instrument)
  "The name of the instrument's built-in generator, or #f if the project gives a procedure of its own."
  (let ((generator (field instrument 'staff-generator)))
    (cond ((procedure? generator) (and=> (find (lambda (entry) (eq? (cdr entry) generator)) GENERATORS) car))
          ((assq generator GENERATORS) generator)
          (else (fail "~a has the unknown staff-generator ~s; did you mean ~a?"
                      (field instrument 'id) generator (nearest generator (map car GENERATORS)))))))

(define (create-player-files player kind folder)
  (for-each (lambda (plan) (create-file folder (field plan 'stem))) (staff-plans player kind))
  (when (eq? kind 'voice-staff-creator)
    (create-file folder (string-append (field player 'stem) "-lyrics"))))

(define (own-generator-music player folder view)
  "What a project's own generator makes, or #f if there is nothing in it to play or count."
  (let* ((instrument (field player 'instrument))
         (music (parameterize ((current-work (with (current-work) 'sounding? (eq? view 'sounding))))
                  (with-fluids ((current-folder folder) (ignore-cues? (not (eq? view 'part))))
                    ((field instrument 'staff-generator)
                     instrument folder (or (field player 'number) "")
                     (pair? (transposed? view)) (not (eq? view 'part)))))))
    (unless (ly:music? music)
      (fail "the staff-generator of ~a must return music, not ~s" (field instrument 'id) music))
    (and (holds? (lambda (node) (and (get node 'duration #f) (not (skip? node)))) music)
         (let ((tagged (with-tag (tag-of view) music)))
           (if (eq? view 'part) (join-rests! (fill-cues! tagged player '() folder)) tagged)))))

(define (solo-music player folder view)
  (let ((kind (generator-kind (field player 'instrument))))
    (case kind
      ((#f) (own-generator-music player folder view))
      ((time-sig-creator)
       (and (not (eq? view 'sounding)) (new-context 'TimeSig #f (staff-timeline folder view))))
      (else (player-music (staves-in-view player kind folder view) player folder view)))))

(define (any-together pieces)
  (and (any identity pieces) (apply together pieces)))

(define (pair-music pair folder view)
  "One staff, or one each in a movement where one cannot show both."
  (let* ((players (field pair 'players))
         (kind (generator-kind (field (car players) 'instrument))))
    (if (or (not kind) (eq? view 'sounding))
        (any-together (map-in-order (lambda (player) (solo-music player folder view)) players))
        (let ((staves (map-in-order (lambda (player) (staves-in-view player kind folder view)) players)))
          (if (and (equal? (map length staves) '(1 1)) (apply can-share? (map car staves)))
              (player-music (list (apply shared-staff (map car staves))) pair folder view)
              (any-together (map (lambda (own player) (player-music own player folder view)) staves players)))))))

(define (item-music item folder view)
  "The contexts for an item of the ensemble, or #f if it has no music in this movement."
  (case (field item 'type)
    ((player) (solo-music item folder view))
    ((pair) (pair-music item folder view))
    ((music) (let ((music (with-tag 'score (copy (field item 'music)))))
               (and (or (not (eq? view 'sounding)) (has-notes? music)) music)))
    (else (let ((music (any-together (map-in-order (lambda (inner) (item-music inner folder view))
                                                   (field item 'items)))))
            (if (or (not music) (time-sig-row? music) (eq? view 'sounding) (eq? (field item 'context) 'Parallel))
                music
                (new-context (field item 'context) (field item 'id) music
                             (margin-names (truly-named item (list folder)))))))))

(define (time-sig-row? music)
  "Whether there is nothing but time signatures."
  (if (named? music 'SimultaneousMusic)
      (every time-sig-row? (get music 'elements))
      (eq? (get music 'context-type) 'TimeSig)))
