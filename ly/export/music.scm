;;; Music made ready for listening: tags chosen, and abbreviations that other formats lack written out.
;;; Needs: engravers settings versions
;;; Offers: keep-tag prepared

(define (named? music name) (eq? (ly:music-property music 'name) name))

(define (tagged-out? music tag)
  (let ((tags (ly:music-property music 'tags)))
    (and (pair? tags)
         (not (memq tag tags))
         (memq (if (eq? tag 'score) 'part 'score) tags))))

;; A file that chooses between score and part for itself (see traces.ly) is obeyed.
(define (keep-tag music tag)
  (music-selective-filter (lambda (m) (not (ly:music-property m 'tags-chosen #f)))
                          (lambda (m) (not (tagged-out? m tag)))
                          music))

(define (unfolded repeat)
  (make-music 'UnfoldedRepeatedMusic
              'element (ly:music-property repeat 'element)
              'repeat-count (ly:music-property repeat 'repeat-count)))

(define (with-percent-signs repeat)
  (let ((period (ly:moment-main (ly:music-length (ly:music-property repeat 'element)))))
    (make-sequential-music
     (list (context-spec-music
            (make-property-set 'notation (list 'percent period (ly:music-property repeat 'repeat-count)))
            'Bottom)
           (unfolded repeat)))))

(define (long-tremolo? music)
  (and (named? music 'TremoloRepeatedMusic)
       (< 2 (count duration-of-note (extract-named-music music '(EventChord NoteEvent))))))

;; \partCombine moves each part between voices and silences one of a unison. Each keeps its own voice here.
(define (uncombine! music)
  (for-each (lambda (part)
              (let ((both (ly:music-property part 'element)))
                (ly:music-set-property! both 'elements (last-pair (ly:music-property both 'elements)))))
            (ly:music-property music 'elements))
  (make-simultaneous-music (ly:music-property music 'elements)))

(define (drop-engravers! music)
  "What a \\with block adds and removes is noted instead."
  (let* ((operations (ly:music-property music 'property-operations))
         (changes (filter (lambda (operation) (memq (car operation) '(consists remove))) operations)))
    (when (pair? changes)
      (ly:music-set-property!
       music 'property-operations
       (cons (list 'assign 'engraverChanges
                   (map (lambda (change) (list (car change) (translator-name (cadr change)))) changes))
             (remove (lambda (operation) (and (eq? (car operation) 'consists) (not (kept? (cadr operation)))))
                     operations))))
    music))

;; A procedure may change any setting without an event to say so.
(define (watch-procedure! music)
  (let ((procedure (ly:music-property music 'procedure)))
    (unless (eq? procedure ly:set-middle-C!)
      (ly:music-set-property! music 'procedure
                              (lambda (context) (procedure context) (touch-all-above! context)))))
  music)

(define (with-added-terms music)
  (let ((terms (and (time-signature? music) (added-terms music))))
    (if terms
        (make-sequential-music (list (context-spec-music
                                      (make-music 'PropertySet 'once #t 'symbol 'compoundMetre 'value terms)
                                      'Timing)
                                     music))
        music)))

(define (prepare music)
  (renew-setting! music)
  (case (ly:music-property music 'name)
    ((PercentRepeatedMusic) (with-percent-signs music))
    ((TremoloRepeatedMusic) (if (long-tremolo? music) (unfolded music) music))
    ((PartCombineMusic) (uncombine! music))
    ((ContextSpeccedMusic) (drop-engravers! music))
    ((ApplyContext) (watch-procedure! music))
    (else (with-added-terms music))))

(define (prepared music) (music-map prepare music))
