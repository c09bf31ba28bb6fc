;;; Holds back the garbage collector while music is interpreted. It would run each time that its own tables grow,
;;; and find little to free.
;;; Needs: nothing
;;; Offers: pause-collector! resume-collector! check-heap!

;; In bytes. Beyond this, memory counts for more than time.
(define ROOMIEST-HEAP 300e6)

(define collector-paused? #f)

(define (heap-is-full?) (> (assq-ref (gc-stats) 'heap-size) ROOMIEST-HEAP))

(define (pause-collector!)
  (unless (or collector-paused? (heap-is-full?))
    (set! collector-paused? #t)
    (gc-disable)))

(define (resume-collector!)
  (when collector-paused?
    (set! collector-paused? #f)
    (gc-enable)))

(define (check-heap!)
  (when (and collector-paused? (heap-is-full?)) (resume-collector!)))
