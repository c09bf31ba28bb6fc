;;; A player's staves: first as records of what their files hold, then as LilyPond's contexts.
;;; Needs: basics changes cues generators headings instruments mistakes music names reading rests rewriting sound
;;;   specification timeline transposition
;;; Offers: drums-on-one-line staff-plans sounding? read-staves cue-staff staves-in-view voice-type set-to-voice
;;;   lyrics-context? player-music

(define (drums-on-one-line head)
  (alist->hash-table (map (lambda (name) (list (cdr name) head #f 0)) (ly:parser-lookup 'drumPitchNames))))

(define (keyboard-definitions instrument)
  (or (field instrument 'staff-definitions)
      (and (field instrument 'right-definition)
           (filter identity (list (field instrument 'right-definition)
                                  (and=> (field instrument 'dynamic-definition)
                                         (lambda (definition) (with definition 'context 'Dynamics)))
                                  (field instrument 'left-definition))))
      (map (lambda (staff) (record 'key (format #f "~a-~a" (field instrument 'key) (car staff)) 'clef (cdr staff)))
           (or (field instrument 'staves) '((right . "treble") (left . "bass"))))))

(define (staff-plans player kind)
  "The staves that the built-in generator KIND gives to a player, without their music."
  (let ((instrument (field player 'instrument)))
    (define (plan context . properties)
      (list (record 'stem (field player 'stem) 'context context
                    'clef (and (eq? context 'Staff) (clef-of instrument #t))
                    'properties (append (context-properties instrument) (apply record properties)))))
    (case kind
      ((drum-staff-creator) (plan 'DrumStaff))
      ((one-line-staff-creator)
       (list (with (car (plan 'DrumStaff 'drumStyleTable (drums-on-one-line '())))
                   'lines 1
                   'operations '((push StaffSymbol 1 line-count) (push BarLine (-2 . 2) bar-extent)))))
      ((tab-staff-creator) (plan 'TabStaff))
      ((chord-names-creator) (plan 'ChordNames))
      ((figured-bass-creator) (plan 'FiguredBass))
      ((time-sig-creator) '())
      ((piano-staff-creator)
       (map (lambda (definition)
              (record 'stem (stem-of (record 'key (text-of (field definition 'key))) (field player 'number))
                      'context (or (field definition 'context) 'Staff)
                      'clef (and (not (field definition 'context)) (clef-of definition #t))
                      'own-clef? #t
                      'properties (append (context-properties definition) (context-properties instrument))))
            (keyboard-definitions instrument)))
      (else (plan 'Staff)))))

(define (sounding? music)
  (positive? (length-of music)))

(define (read-staves player kind folder tag)
  "The staves with their music as it is entered; none if the player has no music."
  (let ((staves (map-in-order
                 (lambda (plan)
                   (let* ((stem (field plan 'stem))
                          (entered (read-music folder stem tag))
                          (music (if (field player 'entered-for) (rewritten! entered player folder) entered)))
                     (check-length player stem music folder tag)
                     (with plan
                           'music (if (eq? tag 'part) (fill-cues! music player plan folder) music)
                           'lyrics (read-verses folder stem tag)
                           'chords (read-companion folder stem "chords" tag)
                           'numerals (read-companion folder stem "numerals" tag)
                           'figures (read-companion folder stem "figures" tag))))
                 (staff-plans player kind))))
    (if (any (lambda (staff) (or (sounding? (field staff 'music)) (field staff 'chords) (field staff 'numerals)))
             staves)
        staves
        '())))

(define (cue-staff player folder)
  "The top staff of a cue's source."
  (let* ((plans (staff-plans player (generator-kind (field player 'instrument))))
         (stem (field (if (pair? plans) (car plans) player) 'stem)))
    (record 'music (read-music folder stem 'score))))

(define (staff-in-view staff player timeline view)
  "A staff with its music transposed, its instrument changes made, and its share of the timeline."
  (let* ((music (field staff 'music))
         (own (history-of landmark? music))
         (landmarks (in-time-order (append (history-of key? timeline) own)))
         (held (instruments-held player landmarks))
         (shifts (stretches held (only key? landmarks) view))
         (words (and (pair? (cdr held)) (not (eq? view 'sounding)) (change-words music held))))
    (define (shown music)
      (let ((transposed (transpose-stretches! music shifts)))
        (if (eq? view 'part) (join-rests! transposed) transposed)))
    (with staff
          'music (shown (apply-changes! staff player landmarks view))
          'timeline (transpose-stretches! (copy timeline) shifts)
          'chords (and=> (field staff 'chords) shown)
          'numerals (and=> (field staff 'numerals) shown)
          'figures (and=> (field staff 'figures) (if (eq? view 'part) join-rests! identity))
          'words words
          'held held
          'clef (if (or (field staff 'own-clef?) (not (field staff 'clef)))
                    (field staff 'clef)
                    (clef-of (value-at held 0 #f) (transposed? view)))
          'properties (if (eq? view 'sounding)
                          (field staff 'properties)
                          (written-tunings (field staff 'properties) (value-at held 0 #f) view)))))

(define (written-tunings properties instrument view)
  "Strings are tuned at sounding pitch, and frets are found from the notes as they are shown."
  (let ((shift (ly:pitch-diff (view-interval instrument view) (view-interval instrument 'sounding))))
    (map (lambda (entry)
           (if (eq? (car entry) 'stringTunings)
               (cons 'stringTunings (map (lambda (string) (ly:pitch-transpose string shift)) (cdr entry)))
               entry))
         properties)))

(define (staves-in-view player kind folder view)
  (let ((staves (read-staves player kind folder (tag-of view))))
    (if (null? staves)
        '()
        (let ((timeline (staff-timeline folder view)))
          (map (lambda (staff)
                 (let ((shown (staff-in-view staff player timeline view)))
                   (note-holdings! player folder (field shown 'held))
                   (if (eq? staff (car staves)) (with-marks shown player folder view) (with shown 'words #f))))
               staves)))))

(define (with-marks staff player folder view)
  "A staff of #:marks-above repeats the tempos and marks of the top of the score."
  (if (and (memq view '(transposed concert)) (member (field player 'stem) (map text-of (or (option 'marks-above) '()))))
      (with staff
            'timeline (together (field staff 'timeline)
                                (with-skippable-tempos!
                                 (ly:music-deep-copy
                                  (scheduled (history-of (lambda (node) (named? node 'TempoChangeEvent))
                                                         (timeline-for folder view))))))
            'operations (append '((consists Metronome_mark_engraver) (consists Mark_engraver)
                                  (consists Staff_collecting_engraver) (assign stavesFound ()))
                                (or (field staff 'operations) '())))
      staff))

(define (voice-type staff)
  (field '((Staff . Voice) (DrumStaff . DrumVoice) (TabStaff . TabVoice)) (field staff 'context)))

(define (set-to-voice verse staff)
  (if (holds? (lambda (node) (named? node 'LyricCombineMusic)) verse)
      verse
      (make-music 'LyricCombineMusic
                  'element verse 'associated-context (field staff 'stem) 'associated-context-type (voice-type staff))))

(define (lyrics-context? music)
  (and (eq? (get music 'context-type) 'Lyrics) (get music 'create-new #f)))

(define (verse-context verse staff)
  "A verse may bring its own, with settings."
  (if (holds? lyrics-context? verse) verse (new-context 'Lyrics #f (set-to-voice verse staff))))

(define (staff-context staff names length)
  "LENGTH keeps the staff there for voices that cross to it."
  (let* ((stem (field staff 'stem))
         (clef (and=> (field staff 'clef) make-clef-set))
         (voice (voice-type staff))
         (context (new-context
                   (field staff 'context) stem
                   (if voice
                       (together (new-context voice stem
                                              (in-turn clef (together (field staff 'timeline) (field staff 'music)
                                                                      (field staff 'words))))
                                 (and=> (field staff 'partners) make-simultaneous-music)
                                 (skip-for length))
                       (field staff 'music))
                   (append names (opening-clef clef) (field staff 'properties)))))
    (with-operations (or (field staff 'operations) '()) context)))

(define (opening-clef clef)
  "The clef as the staff is created, which is before another staff's opening grace notes."
  (if clef
      (let ((settings (clef-settings clef)))
        (with settings 'middleCPosition (field settings 'middleCClefPosition)))
      '()))

(define (staff-with-companions staff names length view)
  (define (companion type name)
    (and (field staff name) (new-context type (format #f "~a-~a" (field staff 'stem) name) (field staff name))))
  (if (eq? view 'sounding)
      (if (and (voice-type staff) (heard-staff? (field staff 'music))) (list (staff-context staff '() length)) '())
      (append (list (companion 'ChordNames 'chords) (staff-context staff names length))
              (map (lambda (verse) (verse-context verse staff)) (field staff 'lyrics))
              (list (and=> (companion 'ChordNames 'numerals) (lambda (row) (with-operations BELOW-THE-STAFF row)))
                    (companion 'FiguredBass 'figures)))))

(define BELOW-THE-STAFF `((push VerticalAxisGroup ,UP staff-affinity)))

(define (player-music staves item folder view)
  "The contexts for the staves of a player or a pair, or #f if there are none."
  (let ((names (if (memq view '(transposed concert)) (margin-names (truly-named item (list folder))) '()))
        (length (fold max 0 (map (lambda (staff) (length-of (field staff 'music))) staves))))
    (define (contexts names)
      (apply together (append-map (lambda (staff) (staff-with-companions staff names length view)) staves)))
    (cond ((null? staves) #f)
          ((or (null? (cdr staves)) (eq? view 'sounding)) (contexts names))
          (else (with-operations (append (if (any crossing? staves) ROOM-TO-CROSS '())
                                         (if (any tablature? staves) BRACKETED '()))
                                 (new-context 'PianoStaff (field item 'stem) (contexts '()) names))))))

(define BRACKETED '((assign systemStartDelimiter SystemStartBracket)))

(define (tablature? staff)
  (eq? (field staff 'context) 'TabStaff))

(define (crossing? staff)
  (holds? (lambda (node) (named? node 'ContextChange)) (field staff 'music)))

;; LilyPond leaves no room of its own for beams between the staves.
(define ROOM-TO-CROSS '((push StaffGrouper 12 staff-staff-spacing minimum-distance)))
