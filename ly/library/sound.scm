;;; The music of a movement for MIDI: repeats played, and within sixteen channels.
;;; Needs: basics cues generators music paper reading repeats spans specification staves versions
;;; Offers: heard-staff? performance-settings staff? movement-sound

(define (lasting-kind music)
  "What a setting is a setting of, if it must be restored after a leap."
  (cond ((context-setting music 'tempoWholesPerMinute) 'tempo)
        ((context-setting music 'midiInstrument) 'sound)
        ((or (time-signature? music) (named? music 'KeyChangeEvent)) (get music 'name))
        (else #f)))

(define (replayed music order)
  "MUSIC, which has been through as-written!, in the order of play. Each voice is cut and joined inside its context."
  (define (settings-at history time)
    (map copy (delete-duplicates (reverse (map cdr (filter (lambda (entry) (< (car entry) time)) history)))
                                 (lambda (a b) (eq? (lasting-kind a) (lasting-kind b))))))
  (define (cut-and-joined music)
    (let ((settings (history-of lasting-kind music)))
      (apply in-turn (append-map (lambda (stretch count)
                                   (append (settings-at settings (car stretch))
                                           (list (in-its-pass! (excerpt music (car stretch) (cdr stretch))
                                                               (car stretch) (take order count)))))
                                 order (iota (length order) 1)))))
  (let ((items (line-of music)))
    (cond ((not (and (pair? items) (= 1 (count sounding? items)) (sounding? (last items))))
           (cut-and-joined music))
          ((named? (last items) 'SimultaneousMusic)
           (with-last items (make-simultaneous-music
                             (map (lambda (strand) (replayed strand order)) (get (last items) 'elements)))))
          ((named? (last items) 'ContextSpeccedMusic)
           (with-last items (altered (last items) 'element (replayed (get (last items) 'element) order))))
          (else (cut-and-joined music)))))

(define (with-last items item)
  (make-sequential-music (append (drop-right items 1) (list item))))

(define LONGEST-GRACE 1/8)

(define (notation-of music name)
  "What one of the commands of notation.ly says of a note, or of a staff by a setting."
  (assq-ref (if (eq? (get music 'symbol) 'notation) (list (get music 'value)) (get music 'notation)) name))

(define (heard-staff? music)
  "An ossia, and tablature beside notes, are only seen."
  (not (holds? (lambda (node) (member (notation-of node 'role) '((alternate) (ossia)))) music)))

(define (without-notes! unheard? music)
  "They leave their time behind."
  (define (silenced node)
    (cond ((and (is? node 'event-chord) (any unheard? (get node 'elements)))
           (together (skip-for (length-of node)) (altered node 'elements (remove unheard? (get node 'elements)))))
          ((unheard? node) (make-music 'SkipEvent 'duration (get node 'duration)))
          (else (and (carrier? node) node))))
  (if (holds? unheard? music) (map-some-music silenced music) music))

(define (silent-note? music)
  (and (note? music) (notation-of music 'silent)))

(define (in-its-pass! music from order)
  "A stretch that begins at FROM and is the last of ORDER, without the notes of other passes."
  (define (passes node) (and (note? node) (notation-of node 'passes)))
  (let ((others (filter (lambda (entry)
                          (let ((time (+ from (car entry))))
                            (not (memv (count (lambda (stretch) (and (<= (car stretch) time) (< time (cdr stretch))))
                                              order)
                                       (passes (cdr entry))))))
                        (if (holds? passes music) (history-of passes music) '()))))
    (if (null? others) music (without-notes! (lambda (node) (memq node (map cdr others))) music))))

(define (playable! music)
  (map-some-music
   (lambda (node)
     (cond ((carrier? node) node)
           ((or (bar-check? node)
                (named? node 'FineEvent)
                (memq (get node 'context-type) '(Lyrics ChordNames FiguredBass)))
            (in-turn))
           ((cue-voice? node) (or (skip-for (length-of node)) (in-turn)))
           ((named? node 'TremoloRepeatedMusic) (unfold-repeats-fully node))
           ;; Grace notes take their time from the note before, and must not take more than it has.
           ((named? node 'GraceMusic)
            (let ((length (length-of (get node 'element))))
              (when (> length LONGEST-GRACE)
                (ly:music-compress (get node 'element) (ly:make-moment (/ LONGEST-GRACE length))))
              node))
           (else #f)))
   music))

(define (performance-settings)
  "The library's drums are heard, and a pedal belongs to its staff, as in print, whichever voice holds the sign."
  #{ \midi {
       \context { \Score drumPitchTable = #(alist->hash-table (ly:parser-lookup 'midiDrumPitches)) }
       \context { \Voice \remove Piano_pedal_performer }
       \context { \Staff \consists Piano_pedal_performer }
     } #})

(define (without-idle-releases! music)
  "A leap may land between a pedal's pressing and its release."
  (for-each (lambda (staff)
              (let ((down '()) (idle '()))
                (for-each (lambda (event)
                            (let ((pedal (get event 'name)))
                              (cond ((eqv? (get event 'span-direction) START) (set! down (lset-adjoin eq? down pedal)))
                                    ((memq pedal down) (set! down (delq pedal down)))
                                    (else (set! idle (cons event idle))))))
                          (filter (lambda (event) (is? event 'pedal-event))
                                  (append-map (lambda (entry) (events-on (cdr entry))) (history-of carrier? staff))))
                (when (pair? idle) (music-filter (lambda (node) (not (memq node idle))) staff))))
            (extract-music music staff?))
  music)

(define (staff? music)
  (and (get music 'create-new #f) (memq (get music 'context-type) '(Staff DrumStaff TabStaff RhythmicStaff))))

(define CHANNELS 15)

(define (map-sounds! change music)
  (for-some-music
   (lambda (node)
     (when (eq? (get node 'symbol) 'midiInstrument)
       (ly:music-set-property! node 'value (change (get node 'value))))
     (and=> (and (staff? node) (assignment node 'midiInstrument))
            (lambda (operation) (set-car! (cddr operation) (change (caddr operation)))))
     (carrier? node))
   music))

(define (program-of sound)
  (or (midi-program (string->symbol sound)) 0))

(define (within-channels! music)
  "A channel to each staff if there are enough, else to each sound; and if need be, the closest sounds share one."
  (define sounds '())
  (define (distance pair) (abs (- (program-of (car pair)) (program-of (cdr pair)))))
  (if (<= (length (extract-music music staff?)) CHANNELS)
      music
      (begin
        (map-sounds! (lambda (sound) (set! sounds (lset-adjoin equal? sounds sound)) sound) music)
        (let thin ((kept (sort sounds (lambda (a b) (< (program-of a) (program-of b))))))
          ;; One channel is left for staves that name no sound.
          (if (>= (length kept) CHANNELS)
              (thin (delete (cdr (least distance (map cons kept (cdr kept)))) kept))
              (map-sounds! (lambda (sound)
                             (if (member sound kept) sound (least (lambda (other) (distance (cons sound other))) kept)))
                           music)))
        (in-turn (setting 'Score 'midiChannelMapping 'instrument) music))))

(define (movement-sound folder)
  "The music to perform, or #f if no one plays."
  (let ((staves (item-music (option 'ensemble) folder 'sounding))
        (timeline (read-timeline folder 'score)))
    (and staves
         (let* ((repeated? (lambda (node) (named? node 'VoltaRepeatedMusic 'SegnoRepeatedMusic)))
                ;; A project that is written by hand may have its repeats in the players' files alone.
                (guide (or (and (not (holds? repeated? timeline))
                                (find (lambda (staff) (holds? repeated? staff)) (extract-music staves staff?)))
                           timeline))
                (end (max (length-of timeline) (length-of staves)))
                (order (play-order (signs-in guide) end))
                (written (as-written! (together (new-context 'Devnull #f timeline) staves)))
                (music (playable! (without-notes! silent-note? written))))
           (within-channels! (if (equal? order `((0 . ,end)))
                                 music
                                 (without-idle-releases! (replayed music order))))))))
