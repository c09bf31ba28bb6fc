;;; Music expressions in time. Repeats are not played out, and grace notes take no time.
;;; Needs: basics versions
;;; Offers: get is? copy named? length-of altered in-turn together lasting skip-for new-context with-operations setting
;;;   on-the-spot scheduled holds? note? skip? bar-rest? has-notes? context-setting clef-settings map-timed! history-of
;;;   history-between only map-values line-of as-written! excerpt pickup? bar-length-set-by bar-lines

(define get ly:music-property)
(define is? music-is-of-type?)
(define copy ly:music-deep-copy)

(define (named? music . names)
  (memq (get music 'name) names))

(define (length-of music)
  (ly:moment-main (ly:music-length music)))

(define (altered music . properties)
  "A shallow copy with other properties."
  (apply make-music (get music 'name) music properties))

(define (in-turn . items)
  (make-sequential-music (filter identity items)))

(define (together . items)
  (make-simultaneous-music (filter identity items)))

(define (lasting length)
  (make-duration-of-length (ly:make-moment length)))

(define (skip-for length)
  (and (positive? length) (make-skip-music (lasting length))))

(define* (new-context type id music #:optional (properties '()))
  (altered (context-spec-music music type id)
           'create-new #t
           'property-operations (map (lambda (entry) (list 'assign (car entry) (cdr entry))) (reverse properties))))

(define (with-operations operations context)
  (altered context 'property-operations (append operations (get context 'property-operations))))

(define (setting context property value)
  (context-spec-music (make-property-set property value) context))

(define (on-the-spot . events)
  "Events that take no time, as <> carries them."
  (make-event-chord events))

(define (scheduled history)
  "A history of timeless music, as music."
  (apply in-turn (append-map (lambda (entry before) (list (skip-for (- (car entry) before)) (cdr entry)))
                             history
                             (cons 0 (map car history)))))

(define (holds? wanted? music)
  (let search ((music music))
    (or (wanted? music)
        (let ((element (get music 'element #f)))
          (and element (search element)))
        (any search (get music 'elements)))))

(define (note? music)
  (eq? (get music 'name) 'NoteEvent))

(define (skip? music)
  (named? music 'SkipEvent 'SkipMusic))

(define (bar-rest? music)
  (eq? (get music 'name) 'MultiMeasureRestMusic))

(define (has-notes? music)
  (holds? note? music))

(define (context-setting music property)
  "The \\set of that property, if the music is one."
  (let ((inner (and (named? music 'ContextSpeccedMusic) (get music 'element))))
    (and inner (named? inner 'PropertySet) (eq? (get inner 'symbol) property) inner)))

(define (clef-settings music)
  "The properties that a \\clef sets, or #f for other music."
  (let ((settings (and (eq? (get music 'name) 'ContextSpeccedMusic) (get (get music 'element) 'elements))))
    (and (pair? settings)
         (eq? (get (car settings) 'symbol) 'clefGlyph)
         (map (lambda (set) (cons (get set 'symbol) (get set 'value))) (drop-right settings 1)))))

(define (map-timed! replace music)
  "Visit MUSIC from the outside in. (REPLACE node time) gives a node's substitute, or #f to look inside it."
  (let visit ((music music) (now 0) (grace? #f))
    (or (replace music now)
        (let ((element (get music 'element #f))
              (elements (get music 'elements)))
          (when element
            (ly:music-set-property! music 'element (visit element now (or grace? (is? music 'grace-music)))))
          (when (pair? elements)
            (let ((steps? (not (or grace? (named? music 'SimultaneousMusic 'EventChord))))
                  (time (if element (+ now (length-of element)) now)))
              (ly:music-set-property! music 'elements
                                      (map-in-order (lambda (child)
                                                      (let ((start time))
                                                        (when steps? (set! time (+ time (length-of child))))
                                                        (visit child start grace?)))
                                                    elements))))
          music))))

(define (history-of wanted? music)
  "The outermost nodes that are wanted, as a history."
  (let ((found '()))
    (map-timed! (lambda (node time)
                  (and (wanted? node) (begin (set! found (acons time node found)) node)))
                music)
    (in-time-order (reverse! found))))

(define (history-between wanted? music from to)
  (if (and (zero? from) (inf? to))
      (history-of wanted? music)
      (let ((found '()))
        (map-timed! (lambda (node time)
                      (cond ((or (> time to) (< (+ time (length-of node)) from)) node)
                            ((wanted? node) (set! found (acons time node found)) node)
                            (else #f)))
                    music)
        (filter (lambda (entry) (>= (car entry) from)) (in-time-order (reverse! found))))))

(define (only wanted? history)
  (filter (lambda (entry) (wanted? (cdr entry))) history))

(define (map-values change history)
  (map (lambda (entry) (cons (car entry) (change (cdr entry)))) history))

(define (line-of music)
  "The items of MUSIC one after another, out of their braces and \\relative."
  (cond ((named? music 'RelativeOctaveMusic 'UnrelativableMusic 'TransposedMusic) (line-of (get music 'element)))
        ((or (named? music 'SequentialMusic)
             (and (named? music 'SimultaneousMusic) (= 1 (length (get music 'elements)))))
         (append-map line-of (get music 'elements)))
        (else (list music))))

(define (as-written! music)
  "Make plain sequences of repeats, as they stand on the page."
  (music-map (lambda (node)
               (cond ((named? node 'VoltaRepeatedMusic 'SegnoRepeatedMusic
                              'SequentialAlternativeMusic 'VoltaSpeccedMusic)
                      (apply in-turn (get node 'element #f) (get node 'elements)))
                     ((named? node 'UnfoldedRepeatedMusic 'PercentRepeatedMusic) (unfold-repeats-fully node))
                     (else node)))
             music))

(define (excerpt music from to)
  "A copy of what lies between two times, in music that has been through as-written!."
  (define (cut music start end)
    (let ((left (- (min end to) (max start from))))
      (cond ((or (< end from) (>= start to)) #f)
            ((and (>= start from) (< end to)) (copy music))
            ((or (is? music 'event-chord) (get music 'duration #f) (is? music 'repeated-music))
             (cond ((zero? left) #f)
                   ((< start from) (skip-for left))
                   (else (ly:music-compress (copy music) (ly:make-moment (/ left (- end start)))))))
            ((get music 'element #f)
             => (lambda (element) (altered music 'element (or (cut element start end) (in-turn)))))
            (else (altered music 'elements (cut-each (get music 'elements) start (is? music 'sequential-music)))))))
  (define (cut-each items start steps?)
    (let next ((items items) (start start) (kept '()))
      (if (or (null? items) (>= start to))
          (reverse! kept)
          (let* ((end (+ start (length-of (car items))))
                 (piece (and (>= end from) (cut (car items) start end))))
            (next (cdr items) (if steps? end start) (if piece (cons piece kept) kept))))))
  (let ((piece (or (cut music 0 (length-of music)) (in-turn))))
    (in-turn piece (skip-for (- to from (length-of piece))))))

(define (pickup? timeline)
  (assv 0 (history-of (lambda (node) (named? node 'PartialSet)) timeline)))

(define (bar-length-set-by music)
  (cond ((time-signature? music) (bar-length-of music))
        ((eq? (get music 'symbol) 'measureLength) (whole-notes (get music 'value 1)))
        (else #f)))

(define (bar-lines timeline end)
  "The times at which bars begin, before END."
  (let next ((changes (history-of (lambda (node) (or (bar-length-set-by node) (named? node 'PartialSet))) timeline))
             (starts '(0))
             (length 1)
             (pickup-end #f))
    (let ((line (or pickup-end (+ (car starts) length))))
      (cond ((and (pair? changes) (< (caar changes) line))
             (let ((change (cdar changes)))
               (if (bar-length-set-by change)
                   (next (cdr changes) starts (bar-length-set-by change) pickup-end)
                   (next (cdr changes) starts length
                         (+ (caar changes) (duration->whole-notes (get change 'duration)))))))
            ((< (car starts) line end) (next changes (cons line starts) length #f))
            (else (reverse starts))))))
