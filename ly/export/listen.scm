;;; Interprets music without engraving it, and reports its contexts and events step by step.
;;; Needs: beams engravers json memory settings versions
;;; Offers: listen-to

;; What the reader needs to know of a context that the file defines for itself.
(define context-kinds
  '(Score Staff Voice Lyrics ChordNames FretBoards FiguredBass Dynamics DrumStaff TabStaff RhythmicStaff
    CueVoice NullVoice Devnull NoteNames PianoStaff GrandStaff ChoirStaff))

(define (is-a-context? context kind) (eq? context (ly:context-find context kind)))

(define (exact-period value)
  "The period of a repeat sign is a time, which JSON's numbers do not hold exactly."
  (if (and (pair? value) (memq (car value) '(simile percent)))
      (cons* (car value) (number->string (cadr value)) (cddr value))
      value))

(define (report-step moment timing)
  (define (get name) (former-property timing name))
  (simple-format account-port "[\"step\",\"~a\",~a,\"~a\",~a,~a,~a,"
                 (ly:moment-main moment) (if (zero? (ly:moment-grace moment)) "false" "true")
                 (ly:moment-main (get 'measurePosition)) (if (get 'timing) "true" "false")
                 (get 'internalBarNumber) (get 'currentBarNumber))
  (put-json (get 'timeSignatureFraction))
  (put "]\n")
  (set! step-index (1+ step-index))
  ;; Without this, a long rest would pass its bar lines in one step.
  (ly:context-set-property! timing 'skipBars #f))

;; In whole notes. It is enough to know a staff's music again.
(define OPENING 16)

(define* (listen-to music layout #:key opening-only?)
  "Events wait for the end of their step, so that they are reported after all of its settings."
  (let ((global (ly:make-global-context (without-engravers layout)))
        (sung? (pair? (extract-named-music music 'LyricCombineMusic)))
        (count 0)
        (deaf? #f)
        (score #f)
        (first-staff #f)
        (ears '())
        (queues '())
        (once '())
        (next-mark #f))

    (define (report-event context number event)
      (case (car (ly:event-property event 'class))
        ((note-event) (describe-drum! event context))
        ((rehearsal-mark-event) (set! next-mark (letter-mark! event score)))
        ((tuplet-span-event) (ly:event-set-property! event 'span (ly:event-property event 'length #f))))
      (simple-format account-port "[~a," number)
      (put-event event)
      (put "]\n"))

    (define (watch context)
      (let ((number count)
            (queue '())
            (fret-boards? (is-a-context? context 'FretBoards))
            (lyrics? (is-a-context? context 'Lyrics))
            ;; LilyPond crashes on closing a context whose own dispatcher has a procedure listening for overrides.
            (relay (ly:make-dispatcher)))
        (define (on classes listener) (apply ly:add-listener listener relay classes))
        (define (flush)
          (let ((events (reverse! queue)))
            (set! queue '())
            (when fret-boards? (describe-frets! events context))
            (for-each (lambda (event) (report-event context number event)) events)
            (when sung? (track-melismata context events))))
        (define (hear event)
          (unless deaf?
            (when (null? queue) (set! queues (cons flush queues)))
            (when lyrics? (touch! context 'associatedVoiceContext))
            (set! queue (cons event queue))))
        (define (change event)
          (let ((name (former-property-name (ly:event-property event 'symbol))))
            (when (memq name '(repeatCommands whichBar clefGlyph notation))
              (hear (ly:make-stream-event (list name) `((value . ,(exact-period (ly:event-property event 'value)))))))
            (when (memq name everything)
              (touch! context name)
              (when (ly:event-property event 'once #f) (set! once (acons context name once))))))
        (hashq-set! context-numbers context number)
        (set! count (1+ count))
        (unless score (set! score context))
        (unless first-staff (set! first-staff (ly:context-find context 'Staff)))
        (say 'context number (context-number (ly:context-parent context))
             (ly:context-name context) (ly:context-id context)
             (filter (lambda (kind) (is-a-context? context kind)) context-kinds))
        (touch! context 'new)
        (ly:connect-dispatchers relay (ly:context-event-source context))
        (set! ears (acons context hear ears))
        ;; A key is its staff's, though the voice that states it may cross to another in the same step.
        (on '(music-event)
            (lambda (event)
              (case (former-class event)
                ((#f) #f)
                ((key-change-event) ((or (assq-ref ears (ly:context-find context 'Staff)) hear) event))
                (else (hear event)))))
        (on '(SetProperty UnsetProperty Override Revert) change)
        (on '(ChangeParent) (lambda (event) (touch! context 'parent)))))

    (define (end-step event)
      (check-heap!)
      (when (and score (not deaf?))
        (report-step (ly:context-current-moment global)
                     (or (and first-staff (ly:context-find first-staff 'Timing)) score))
        (report-settings)
        (for-each (lambda (flush) (flush)) (reverse! queues))
        (when next-mark (ly:context-set-property! score 'rehearsalMark next-mark))
        (set! touched once)
        (set! once '())
        (set! queues '())
        (set! next-mark #f)
        (set! deaf? (and opening-only? (> (ly:moment-main (ly:context-current-moment global)) OPENING)))))

    (set! touched '())
    (ly:add-listener (lambda (event) (unless deaf? (watch (ly:event-property event 'context))))
                     (ly:context-events-below global) 'AnnounceNewContext)
    (ly:add-listener end-step (ly:context-event-source global) 'OneTimeStep)
    (ly:make-global-translator global)
    (ly:interpret-music-expression music global)
    (report-beams context-number)
    (resume-collector!)))
