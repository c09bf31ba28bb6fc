;;; time_signature.ly: once for the whole score, and again in each staff for what belongs to staves, such as keys.
;;; Needs: music reading rests spans transposition versions
;;; Offers: timeline-for staff-timeline tempo-mark? with-skippable-tempos! with-timeline

(define (timeline-for folder view)
  (let ((timeline (read-timeline folder (tag-of view))))
    (if (eq? view 'part) (join-rests! timeline) timeline)))

(define (staff-timeline folder view)
  (if (eq? view 'sounding)
      (in-turn)
      (music-filter (lambda (node) (not (named? node 'TextMarkEvent 'TempoChangeEvent))) (timeline-for folder view))))

(define (with-marked-bars timeline)
  "A mark inside a bar does not break a rest by itself. Make that bar stand alone."
  (let* ((end (length-of timeline))
         (marks (history-of (lambda (node) (and (is? node 'event) (not (carrier? node)) (not (bar-check? node))))
                            timeline))
         (lines (append (bar-lines timeline end) (list end)))
         (cuts (append-map (lambda (from to)
                             (if (any (lambda (mark) (< from (car mark) to)) marks) (list from to) '()))
                           lines (cdr lines))))
    (together timeline (scheduled (map (lambda (time) (cons time #f)) cuts)))))

(set-object-property! 'ly-score-tempo 'music-type? boolean?)

(define (tempo-mark? music)
  (or (named? music 'TempoChangeEvent) (get music 'ly-score-tempo #f)))

(define (with-skippable-tempos! timeline)
  "Under skipTypesetting or showLastLength, LilyPond keeps the first tempo that it skips, rejects the others with
warnings, and then prints the stale one. So that one event is brought up to date and sent again."
  (define skipped #f)
  (define (send! tempo context)
    (let ((event (or skipped (ly:make-stream-event (ly:make-event-class 'tempo-change-event)
                                                   (ly:music-mutable-properties tempo)))))
      (when skipped
        (for-each (lambda (name) (ly:event-set-property! event name (get tempo name)))
                  '(text tempo-unit metronome-count tweaks)))
      (ly:event-set-property! event 'music-cause tempo)
      (set! skipped (and (ly:context-property context 'skipTypesetting #f) event))
      (ly:broadcast (ly:context-event-source context) event)))
  (music-map (lambda (node)
               (if (named? node 'TempoChangeEvent)
                   ;; With the length that LilyPond would note, it equals the same tempo in a player's file.
                   (let ((tempo (altered node 'length ZERO-MOMENT)))
                     (altered (make-apply-context (lambda (context) (send! tempo context))) 'ly-score-tempo #t))
                   node))
             timeline))

(define (with-timeline music folder view)
  (let ((timeline (timeline-for folder view)))
    (together (new-context 'Devnull #f
                           (with-skippable-tempos! (if (eq? view 'part) (with-marked-bars timeline) timeline)))
              music)))
