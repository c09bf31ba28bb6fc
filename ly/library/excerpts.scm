;;; Some bars of a movement. LilyPond passes over the rest without setting it, and so knows every clef, key and
;;; number. A margin is set too, on lines that are thrown away, so that slurs and hairpins break as at any line's end.
;;; Needs: basics music paper spans staves timeline versions
;;; Offers: numbered-bars window window-lines window-label

(define LONGEST-MARGIN 8) ; bars

(define (numbered-bars timeline end)
  "A history of the printed bar numbers."
  (let ((settings (history-of (lambda (node) (eq? (get node 'symbol) 'currentBarNumber)) timeline))
        (number (if (pickup? timeline) -1 0)))
    (map-in-order (lambda (time)
                    (set! number (or (and=> (assv-ref settings time) (lambda (set) (get set 'value #f))) (1+ number)))
                    (cons time number))
                  (bar-lines timeline end))))

(define (chosen-bars bars first last folder)
  "The bars from the first that is numbered FIRST, for as long as the numbers stay within the two."
  (let ((tail (find-tail (lambda (bar) (or (= (cdr bar) first) (and (= first 1) (zero? (cdr bar))))) bars)))
    (unless tail
      (fail "there is no bar ~a; ~a has bars ~a to ~a" first folder (cdar bars) (cdar (last-pair bars))))
    (cons (car tail) (take-while (lambda (bar) (<= first (cdr bar) last)) (cdr tail)))))

(define (past-endings music lines time)
  "The first bar line from TIME on that is in no ending. LilyPond crashes if it is stopped inside one."
  (let* ((endings (history-between (lambda (node) (named? node 'VoltaSpeccedMusic)) music 0 time))
         (end (fold max time (map (lambda (ending) (+ (car ending) (length-of (cdr ending)))) endings))))
    (if (= end time)
        time
        (past-endings music lines (or (find (lambda (line) (>= line end)) lines) end)))))

(define (with-margins music lines from to)
  "The bar lines around FROM and TO that also hold the slurs, ties and hairpins which cross them.
There is always a bar before FROM, since LilyPond prints a key signature only after a break."
  (let* ((before (reverse (filter (lambda (line) (<= line from)) lines)))
         (after (filter (lambda (line) (>= line to)) lines))
         (outermost (lambda (lines) (list-ref lines (min LONGEST-MARGIN (1- (length lines))))))
         (spans (append-map (lambda (staff) (spans-of staff (outermost before) (outermost after))) (lines-in music)))
         (whole (filter (lambda (span) (and (field span 'from) (field span 'to))) spans))
         (crossing (lambda (time)
                     (filter (lambda (span) (and (< (field span 'from) time) (<= time (field span 'to)))) whole)))
         (start (fold min (if (pair? (cdr before)) (cadr before) from)
                      (map (lambda (span) (field span 'from)) (crossing from))))
         (stop (fold max to (map (lambda (span) (field span 'to)) (crossing to)))))
    (cons (find (lambda (line) (<= line start)) before)
          (past-endings music after (or (find (lambda (line) (> line stop)) after) (last after))))))

(define (trimmed! staff start stop)
  "LilyPond cannot draw a long rest that crosses an edge or an octave line from before START, and draws old tempos late.
Nor can it be stopped inside a tuplet."
  (define octave #f)
  (define (trim node time)
    (let ((end (+ time (length-of node))))
      (when (and (named? node 'OttavaEvent) (<= time start)) (set! octave (and (< time start) node)))
      (cond ((> time stop) node)
            ((and (named? node 'TimeScaledMusic) (< stop end)) (in-turn (skip-for (- end time))))
            ((and (= time stop) (carrier? node) (not (named? node 'LyricEvent))) (in-turn (skip-for (- end time))))
            ((and (< time start) (tempo-mark? node)) (in-turn))
            ((and (bar-rest? node) (or (< time start end) (< time stop end)))
             (in-turn (skip-for (- start time))
                      (altered node 'duration (lasting (- (min end stop) (max time start))))
                      (skip-for (- end stop))))
            (else (and (not (is? node 'event-chord)) (carrier? node) node)))))
  (let ((music (map-timed! trim (get staff 'element))))
    (ly:music-set-property! staff 'element
                            (together music
                                      (and octave
                                           (not (zero? (get octave 'ottava-number 0)))
                                           (in-turn (skip-for start) (copy octave)))))))

(define (restated-metre timeline time)
  "The time signature in force, unless restating it would change the length of the bar."
  (let* ((signatures (history-of time-signature? timeline))
         (signature (value-at signatures time #f))
         (length (value-at (history-of bar-length-set-by timeline) time #f)))
    (and signature
         (not (assv time signatures))
         (= (bar-length-of signature) (bar-length-set-by length))
         (copy signature))))

(define (bar-number-check number)
  (make-apply-context
   (lambda (context)
     (unless (or (zero? number) (= number (ly:context-property context 'currentBarNumber)))
       (ly:non-fatal-error "bar ~a cannot be found from time_signature.ly, because a player's file counts otherwise"
                           number)))))

(define (window music timeline folder first last)
  "A record of the music to set, the times between which to show it, and the numbers of its first and last bar."
  (let* ((end (length-of music))
         (guide (if (< (length-of timeline) end) music timeline))
         (bars (numbered-bars guide end))
         (chosen (chosen-bars bars first last folder))
         (lines (append (map car bars) (list end)))
         (from (caar chosen))
         (to (find (lambda (line) (> line (caar (last-pair chosen)))) lines))
         (margins (with-margins music lines from to))
         (skipping (lambda (skip?) (setting 'Score 'skipTypesetting skip?)))
         (line-break #{ \break #})
         (cuts (in-time-order
                (append (if (positive? (car margins)) `((0 . ,(skipping #t)) (,(car margins) . ,(skipping #f))) '())
                        (if (< (car margins) from) `((,from . ,line-break)) '())
                        (if (positive? from) `((,from . ,(restated-metre guide from))) '())
                        `((,from . ,(in-turn (setting 'Score 'barNumberVisibility all-bar-numbers-visible)
                                             (bar-number-check (cdar chosen)))))
                        (if (< to (cdr margins)) `((,to . ,(copy line-break))) '()))))
         (whole (together music (new-context 'Devnull #f (scheduled cuts)))))
    (for-each (lambda (line) (trimmed! line (car margins) (cdr margins))) (lines-in music))
    (record 'music whole 'end (cdr margins) 'from from 'to to 'first (cdar chosen) 'last (cdar (last-pair chosen)))))

(define AIR 1.5) ; staff spaces above and below a system

(define (with-air stencil)
  (ly:make-stencil (ly:stencil-expr stencil) (ly:stencil-extent stencil X)
                   (interval-widen (ly:stencil-extent stencil Y) AIR)))

(define-markup-list-command (lines-between layout props score from to) (ly:score? number? number?)
  (let ((output (ly:score-embedded-format score layout)))
    (filter-map (lambda (system)
                  (let* ((column (ly:spanner-bound (ly:prob-property system 'system-grob) LEFT))
                         (time (ly:moment-main (ly:grob-property column 'when))))
                    (and (<= from time) (< time to) (with-air (ly:prob-property system 'stencil)))))
                (if (ly:music-output? output) (vector->list (ly:paper-score-paper-systems output)) '()))))

(set-object-property! 'lyScoreMelismaBusy 'translation-type? boolean?)

(define (melisma-engraver voice)
  "In what it passes over, LilyPond holds no syllable under a slur, tie or beam, and would lose its place in the words."
  (let ((slurs '()) (tied? #f) (beamed? #f) (events '()))
    (define (counts? property) (memq property (ly:context-property voice 'melismaBusyProperties)))
    (define (spans class direction)
      (filter (lambda (event)
                (and (ly:in-event-class? event class) (eqv? (ly:event-property event 'span-direction) direction)))
              events))
    (define (ids direction) (map (lambda (event) (ly:event-property event 'spanner-id)) (spans 'slur-event direction)))
    (define (heard? class) (any (lambda (event) (ly:in-event-class? event class)) events))
    (make-engraver
     ((initialize engraver)
      (ly:context-set-property! voice 'melismaBusyProperties
                                (cons 'lyScoreMelismaBusy (ly:context-property voice 'melismaBusyProperties))))
     (listeners
      ((music-event engraver event)
       (set! events (cons event (append (ly:event-property event 'articulations) events)))))
     ((stop-translation-timestep engraver)
      (when (pair? events)
        (set! slurs (append (ids START) (lset-difference equal? slurs (ids STOP))))
        (when (heard? 'note-event) (set! tied? (heard? 'tie-event)))
        (when (heard? 'beam-event)
          (set! beamed? (and (pair? (spans 'beam-event START)) (not (ly:context-property voice 'autoBeaming #f)))))
        (ly:context-set-property! voice 'lyScoreMelismaBusy
                                  (any (lambda (busy? property) (and busy? (counts? property) #t))
                                       (list (pair? slurs) tied? beamed?)
                                       '(slurMelismaBusy tieMelismaBusy beamMelismaBusy)))
        (set! events '()))))))

(define (window-layout layout sung?)
  "Justified lines would be as loose as those of the margin, and a system outside a page is squeezed into 100 spaces."
  (let ((words (if sung? #{ \with { \consists #melisma-engraver } #} #{ \with { } #})))
    #{ \layout {
         $layout
         ragged-right = ##t
         \override Score.VerticalAlignment.positioning-done = #ly:align-interface::align-to-minimum-distances
         \context { \Voice #words }
         \context { \NullVoice #words }
       } #}))

(define (window-lines window layout)
  "As a markup list."
  (let ((score (scorify-music (field window 'music))))
    (ly:music-set-property! (ly:score-music score) 'length (ly:make-moment (field window 'end)))
    (ly:score-add-output-def! score (window-layout layout (any lyrics-context? (lines-in (field window 'music)))))
    (make-lines-between-markup-list score (field window 'from) (field window 'to))))

(define (window-label window)
  (let ((first (field window 'first))
        (last (field window 'last)))
    (if (= first last) (format #f "bar ~a only" first) (format #f "bars ~a–~a only" (max first 1) last))))
