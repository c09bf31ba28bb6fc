;;; The little that is needed of the work of LilyPond's engravers, nearly all of which are removed.
;;; Needs: beams json
;;; Offers: translator-name kept? without-engravers engraver-names track-melismata describe-drum! describe-frets!
;;;   letter-mark!

(define (translator-name translator)
  (if (string? translator) (string->symbol translator) translator))

(define (kept? translator)
  (memq (translator-name translator) (cons 'Timing_translator BEAM-ENGRAVERS)))

(define (without-engravers layout)
  (let ((bare (ly:output-def-clone layout)))
    (for-each (lambda (entry)
                (let* ((all (ly:context-def-lookup (cdr entry) 'consists))
                       (changes (append (map (lambda (engraver) (list 'remove engraver)) (remove kept? all))
                                        (if (eq? (car entry) 'Score) SCORE-ADDITIONS '()))))
                  (ly:output-def-set-variable! bare (car entry)
                                               (ly:context-def-modify (cdr entry) (ly:make-context-mod changes)))))
              (ly:output-find-context-def bare))
    bare))

(define (engraver-names layout)
  "Those that each type of context has on the page."
  (object (map (lambda (entry) (cons (car entry) (filter symbol? (ly:context-def-lookup (cdr entry) 'consists))))
               (ly:output-find-context-def layout))))

(define (is? event class) (ly:in-event-class? event class))
(define (starts? event) (eqv? START (ly:event-property event 'span-direction)))

(define open-slurs (make-weak-key-hash-table))

;; Lyrics wait for the flags that the engravers of slurs and ties would set.
(define (track-melismata voice events)
  (define (slur event)
    (let* ((id (ly:event-property event 'spanner-id))
           (others (delete id (hashq-ref open-slurs voice '())))
           (open (if (starts? event) (cons id others) others)))
      (hashq-set! open-slurs voice open)
      (ly:context-set-property! voice 'slurMelismaBusy (pair? open))))
  (let* ((all (apply append events (map (lambda (event) (ly:event-property event 'articulations)) events)))
         (classes (append-map (lambda (event) (ly:event-property event 'class)) all)))
    (when (memq 'slur-event classes)
      (let ((slurs (filter (lambda (event) (is? event 'slur-event)) all)))
        (for-each slur (append (remove starts? slurs) (filter starts? slurs)))))
    (when (or (memq 'melodic-event classes) (memq 'general-rest-event classes))
      (ly:context-set-property! voice 'tieMelismaBusy (and (memq 'tie-event classes) #t)))))

(define (describe-drum! event context)
  (let ((drum (ly:event-property event 'drum-type #f))
        (table (ly:context-property context 'drumStyleTable)))
    (when drum
      (let ((pitch (assq-ref (ly:parser-lookup 'midiDrumPitches) drum)))
        (when pitch (ly:event-set-property! event 'drum-key (+ 60 (ly:pitch-semitones pitch)))))
      (when (hash-table? table) (ly:event-set-property! event 'drum-style (hashq-ref table drum))))))

;; The strings, frets and fingers of a chord's diagram go with its first note.
(define (describe-frets! events context)
  (let ((notes (filter (lambda (event) (is? event 'note-event)) events)))
    (define (marks class)
      (map (lambda (note) (or (find (lambda (mark) (is? mark class)) (ly:event-property note 'articulations)) '()))
           notes))
    (when (pair? notes)
      (ly:event-set-property! (car notes) 'frets
                              (determine-frets context notes (map marks '(string-number-event fingering-event)))))))

;; Every staff may hold the same \mark \default, which counts once.
(define (letter-mark! event score)
  (let ((number (or (ly:event-property event 'label #f) (ly:context-property score 'rehearsalMark))))
    (ly:event-set-property! event 'text ((ly:context-property score 'rehearsalMarkFormatter) number score))
    (1+ number)))
