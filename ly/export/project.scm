;;; A ly-score project as one score for each movement, with a context for each player and its notes as entered.
;;; Needs: beams engravers json listen main memory music
;;; Offers: report-project

(define field assq-ref)

(define (together pieces) (make-simultaneous-music (filter identity pieces)))

(define (new-context type name properties music)
  (make-music 'ContextSpeccedMusic
              'create-new #t 'context-type type 'context-id name 'element music
              'property-operations (filter-map (lambda (entry) (and (cdr entry) (list 'assign (car entry) (cdr entry))))
                                               properties)))

(define (without-beams voice)
  "Engravers take time at every step, even with no notes to work on."
  (ly:music-set-property! voice 'property-operations (map (lambda (engraver) (list 'remove engraver)) BEAM-ENGRAVERS))
  voice)

(define (names-of item)
  `((instrumentName . ,(field item 'name)) (shortInstrumentName . ,(field item 'short-name))))

(define (held instrument transposed?)
  "What the player reads and what is heard for a middle C in the music."
  (let* ((middle-c (ly:make-pitch 0 0))
         (written (or (field instrument 'instrumentTransposition) middle-c))
         (sounding (ly:make-pitch (or (field instrument 'sounding-octave) 0) 0)))
    (object `((key . ,(field instrument 'id))
              (written . ,(if transposed? middle-c written))
              (sounding . ,(if transposed? (ly:pitch-diff sounding written) sounding))))))

(define (in-turn pieces) (make-sequential-music (filter identity pieces)))

(define (with-changes work staff)
  "The staff's music, with each \\changeInstrument as the settings that go with it."
  (define (change instrument)
    (in-turn (list (context-spec-music (make-property-set 'heldInstrument (held instrument #f)) 'PianoStaff)
                   (and (field staff 'clef)
                        (not (field staff 'own-clef?))
                        (and=> (or (field instrument 'transposed-clef) (field instrument 'clef)) make-clef-set)))))
  (music-map (lambda (music)
               (let ((key (ly:music-property music 'ly-score-instrument #f)))
                 (if key (change ((field work 'instrument) key)) music)))
             (field staff 'music)))

(define (staff-music work staff timeline length)
  "LENGTH keeps the staff there for voices that cross to it."
  (let* ((stem (field staff 'stem))
         (type (field staff 'context))
         (voice (field '((Staff . Voice) (DrumStaff . DrumVoice) (TabStaff . TabVoice)) type))
         (music (with-changes work staff)))
    (define (companion type name . properties)
      (and (field staff name) (new-context type (simple-format #f "~a-~a" stem name) properties (field staff name))))
    (define (verse lyrics)
      (new-context 'Lyrics "" '()
                   (if (pair? (extract-named-music lyrics 'LyricCombineMusic))
                       lyrics
                       (make-music 'LyricCombineMusic
                                   'element lyrics 'associated-context stem 'associated-context-type voice))))
    (define (lines count) (context-spec-music (make-grob-property-set 'StaffSymbol 'line-count count) 'Staff))
    (define (voices)
      (let ((opening (list (and=> (field staff 'clef) make-clef-set) (and=> (field staff 'lines) lines))))
        (together (list (new-context voice stem '() (in-turn (append opening (list music))))
                        (without-beams (new-context voice "" '() (ly:music-deep-copy timeline)))
                        (make-skip-music (make-duration-of-length length))))))
    (together (cons* (companion 'ChordNames 'chords)
                     (if type (new-context type stem (field staff 'properties) (if voice (voices) music)) music)
                     (companion 'ChordNames 'numerals (cons 'alignBelowContext stem))
                     (companion 'FiguredBass 'figures)
                     (map verse (field staff 'lyrics))))))

(define (movement-music work folder)
  (define timeline ((field work 'timeline) folder tag))
  (define (staves-of player) ((field work 'staves) player folder tag))
  (define (player-music player staves paired?)
    (let ((instrument (field player 'instrument))
          (number (field player 'number))
          (length (ly:music-length (together (map (lambda (staff) (field staff 'music)) staves)))))
      (and (pair? staves)
           (new-context
            'PianoStaff (field player 'stem)
            `((player . ,(object `((key . ,(field instrument 'key))
                                   (number . ,(if (or (not number) (integer? number)) number (format #f "~a" number)))
                                   (paired . ,paired?))))
              ;; A project's own staff generator transposes for a part.
              (heldInstrument . ,(held instrument (and (eq? tag 'part) (not (field (car staves) 'context)))))
              ,@(names-of player))
            (together (map (lambda (staff) (staff-music work staff timeline length)) staves))))))
  (define (item-music item)
    (case (field item 'type)
      ((player) (player-music item (staves-of item) #f))
      ((pair) (let* ((players (field item 'players))
                     (staves (map-in-order staves-of players)))
                (together (map player-music players staves (list (every pair? staves) #f)))))
      ((music) (keep-tag (ly:music-deep-copy (field item 'music)) tag))
      (else (let ((music (together (map-in-order item-music (field item 'items)))))
              (if (eq? (field item 'context) 'Parallel)
                  music
                  (new-context (field item 'context) (field item 'id) (names-of item) music))))))
  (together (list (item-music (field work 'ensemble)) (new-context 'Devnull "" '() timeline))))

(define (report-project work)
  (define (fields header) (object (map (lambda (entry) (cons (car entry) (cadr entry))) header)))
  (for-each (lambda (movement)
              (let ((music (movement-music work (field movement 'folder))))
                (say 'score (object `((bookHeader . ,(fields (field work 'header)))
                                      (header . ,(fields (field movement 'header)))
                                      (printed . #t)
                                      (engravers . ,(engraver-names (field work 'score-layout)))
                                      (concert . ,(not (field work 'transpose?))))))
                (pause-collector!)
                (listen-to (prepared (ly:score-music (scorify-music music))) (field work 'score-layout))))
            (field work 'movements)))
