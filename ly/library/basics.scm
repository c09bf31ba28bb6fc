;;; Records, messages and lists. A record is a plain alist, so that other programs can take it as it is.
;;; Needs: nothing
;;; Offers: record field with text-of fail edit-distance least nearest sum runs in-time-order value-at changes-only

(define (record . fields)
  "(record 'a 1 'b 2) is ((a . 1) (b . 2))."
  (if (null? fields)
      '()
      (acons (car fields) (cadr fields) (apply record (cddr fields)))))

(define field assq-ref)

(define (with base . fields)
  (append (apply record fields) base))

(define (text-of value)
  (format #f "~a" value))

(define (fail message . arguments)
  "Stop with a plain message, which ly-score:process shows at its own line."
  (throw 'ly-score-error (apply format #f message arguments)))

(define (edit-distance a b)
  (define (next-row char above)
    (reverse (fold (lambda (other diagonal up row)
                     (cons (min (1+ (car row)) (1+ up) (+ diagonal (if (char=? char other) 0 1))) row))
                   (list (1+ (car above)))
                   (string->list b) above (cdr above))))
  (last (string-fold next-row (iota (1+ (string-length b))) a)))

(define (least cost items)
  "The first item of the lowest cost."
  (cdr (reduce (lambda (a b) (if (< (car a) (car b)) a b))
               #f
               (map (lambda (item) (cons (cost item) item)) items))))

(define (nearest word candidates)
  (let ((word (string-downcase (text-of word))))
    (least (lambda (candidate) (edit-distance word (string-downcase (text-of candidate)))) candidates)))

(define (sum numbers)
  (fold + 0 numbers))

(define (runs together? items)
  "Cut a list wherever two neighbours do not belong together."
  (reverse (map reverse
                (fold (lambda (item result)
                        (if (and (pair? result) (together? (caar result) item))
                            (cons (cons item (car result)) (cdr result))
                            (cons (list item) result)))
                      '()
                      items))))

;;; A history is a list of (time . value) in order of time, which is counted in whole notes.

(define (in-time-order history)
  (stable-sort history (lambda (a b) (< (car a) (car b)))))

(define (value-at history time default)
  (if (or (null? history) (> (caar history) time))
      default
      (value-at (cdr history) time (cdar history))))

(define (changes-only history)
  "The last value given at each time, where it differs from the one before."
  (map car (runs (lambda (a b) (equal? (cdr a) (cdr b)))
                 (map last (runs (lambda (a b) (= (car a) (car b))) history)))))
