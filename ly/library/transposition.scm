;;; From entered pitch to what a view shows. The views are part, transposed, concert and sounding.
;;; Needs: basics instruments music spans
;;; Offers: tag-of transposed? view-interval key? sharps-in stretches transpose-stretches!

(define (tag-of view)
  (if (eq? view 'part) 'part 'score))

(define (transposed? view)
  (memq view '(part transposed)))

(define (view-interval instrument view)
  (case view
    ((concert) MIDDLE-C)
    ((sounding) (octaves (field instrument 'sounding-octave)))
    (else (field instrument 'instrumentTransposition))))

(define (key? music)
  (and (eq? (get music 'name) 'KeyChangeEvent) (get music 'tonic #f)))

(define (sharps-in key)
  (* 2 (sum (map cdr (get key 'pitch-alist)))))

(define (respelled shift key)
  "SHIFT, or the enharmonic interval that brings KEY within seven sharps or flats."
  (let ((sharps (if key (sharps-in (ly:music-transpose (copy key) shift)) 0)))
    (cond ((> sharps 7) (respelled (ly:pitch-transpose shift (interval 1 0)) key))
          ((< sharps -7) (respelled (ly:pitch-transpose shift (interval -1 0)) key))
          (else shift))))

(define (stretches instruments keys view)
  "The history of the interval to transpose by, from the histories of instruments and keys."
  (changes-only
   (map (lambda (time)
          (let ((instrument (value-at instruments time #f))
                (key (value-at keys time #f)))
            ;; A signature beyond seven that no transposition has caused is the composer's, and stays.
            (cons time (respelled (view-interval instrument view)
                                  (and key (traditional? key)
                                       (not (equal? (view-interval instrument 'part) MIDDLE-C))
                                       key)))))
        (sort (map car (append instruments keys)) <))))

(define (traditional? key)
  "Whether the signature's notes follow one another in fifths. No other has an enharmonic twin."
  (let ((fifths (map (lambda (entry)
                       (and (integer? (car entry))
                            (+ (list-ref '(0 2 4 -1 1 3 5) (modulo (car entry) 7)) (* 14 (cdr entry)))))
                     (get key 'pitch-alist))))
    (and (= (length fifths) 7)
         (every identity fifths)
         (= (- (apply max fifths) (apply min fifths)) 6))))

(define (transpose-stretches! music shifts)
  (define (shifted node shift)
    (if (equal? shift MIDDLE-C) node (ly:music-transpose node shift)))
  (map-timed! (lambda (node time)
                (let ((next (find (lambda (entry) (> (car entry) time)) shifts)))
                  (and (or (not next) (carrier? node) (< (+ time (length-of node)) (car next)))
                       (shifted node (value-at shifts time #f)))))
              music))
