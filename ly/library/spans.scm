;;; Ties, slurs, hairpins and the like: where each begins and ends within one voice.
;;; Needs: basics music
;;; Offers: events-on carrier? dynamic? spans-of without-loose-ends!

(define (events-on music)
  "What hangs on a note, chord or rest."
  (if (is? music 'event-chord)
      (append-map (lambda (item) (if (is? item 'rhythmic-event) (get item 'articulations) (list item)))
                  (get music 'elements))
      (get music 'articulations)))

(define (carrier? music)
  (or (is? music 'event-chord) (get music 'duration #f)))

(define (dynamic? event)
  (or (is? event 'absolute-dynamic-event) (is? event 'span-dynamic-event)))

(define* (spans-of music #:optional (earliest 0) (latest +inf.0))
  "Records of start (an event), from, stop (an event) and to. Half of a span lacks two of these."
  (let ((open '())
        (closed '()))
    (define (kind-of event)
      (if (dynamic? event) 'dynamic (cons (get event 'name) (get event 'spanner-id))))
    (define (close! event time)
      (let* ((kind (kind-of event))
             (span (assoc-ref open kind)))
        (cond ((and span (eq? kind 'dynamic) (= time (field span 'from))))
              (span (set! open (assoc-remove! open kind))
                    (set! closed (cons (with span 'stop event 'to time) closed)))
              ((eqv? (get event 'span-direction) STOP)
               (set! closed (cons (record 'stop event 'to time) closed))))))
    (define (note! time carrier)
      (let ((events (events-on carrier)))
        (for-each (lambda (event)
                    (when (or (dynamic? event) (eqv? (get event 'span-direction) STOP)) (close! event time)))
                  events)
        (for-each (lambda (event)
                    (cond ((eqv? (get event 'span-direction) START)
                           (set! open (assoc-set! open (kind-of event) (record 'start event 'from time))))
                          ((named? event 'TieEvent 'GlissandoEvent)
                           (set! closed (cons (record 'start event 'from time 'to (+ time (length-of carrier)))
                                              closed)))))
                  events)))
    (for-each (lambda (entry) (note! (car entry) (cdr entry))) (history-between carrier? music earliest latest))
    (append (map cdr open) closed)))

(define (without-loose-ends! music)
  "Remove each span that begins or ends outside MUSIC."
  (let* ((end (length-of music))
         (loose (filter-map (lambda (span)
                              (cond ((not (field span 'start)) (field span 'stop))
                                    ((< (or (field span 'to) end) end) #f)
                                    (else (field span 'start))))
                            (spans-of music))))
    (music-filter (lambda (node) (not (memq node loose))) music)))
