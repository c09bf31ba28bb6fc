;;; LilyPond breaks a multi-bar rest wherever anything at all begins or ends. In parts, only what is printed may.
;;; Needs: music spans versions
;;; Offers: join-rests!

(define (without-unprinted-tempos items)
  (let next ((items items) (hidden? #f) (kept '()))
    (if (null? items)
        (reverse! kept)
        (let* ((item (car items))
               (hiding (context-setting item 'tempoHideNote)))
          (cond ((and hiding (get hiding 'once #f) (get hiding 'value) (pair? (cdr items)) (bare-tempo? (cadr items)))
                 (next (cddr items) hidden? kept))
                ((and hiding (not (get hiding 'once #f)))
                 (next (cdr items) (get hiding 'value) (cons item kept)))
                ((or (context-setting item 'tempoWholesPerMinute) (and hidden? (bare-tempo? item)))
                 (next (cdr items) hidden? kept))
                (else (next (cdr items) hidden? (cons item kept))))))))

(define (bare-tempo? music)
  (and (named? music 'TempoChangeEvent) (not (get music 'text #f))))

(define (continues? before item)
  (and (null? (get item 'articulations))
       (null? (get item 'tweaks))
       (if (bar-rest? item)
           (and (bar-rest? before) (every (lambda (event) (eqv? (get event 'span-direction) STOP))
                                          (get before 'articulations)))
           (and (skip? item) (skip? before)))))

(define (joined items)
  (reverse! (fold (lambda (item kept)
                    (let ((earlier (drop-while bar-check? kept)))
                      (if (and (pair? earlier) (continues? (car earlier) item))
                          (cons (altered (car earlier)
                                         'duration (lasting (+ (length-of (car earlier)) (length-of item))))
                                (cdr earlier))
                          (cons item kept))))
                  '()
                  items)))

(define (join-rests! music)
  (map-some-music (lambda (node)
                    (cond ((or (carrier? node) (named? node 'GraceMusic 'TremoloRepeatedMusic)) node)
                          ((named? node 'SequentialMusic)
                           (make-sequential-music
                            (map (lambda (item) (if (carrier? item) item (join-rests! item)))
                                 (joined (without-unprinted-tempos (line-of node))))))
                          (else #f)))
                  music))
