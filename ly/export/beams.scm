;;; Beams are left to LilyPond's own engravers, and reported as those have made them.
;;; Needs: json
;;; Offers: BEAM-ENGRAVERS step-index SCORE-ADDITIONS report-beams

(define BEAM-ENGRAVERS
  '(Auto_beam_engraver Beam_engraver Breathing_sign_engraver Chord_tremolo_engraver
    Completion_heads_engraver Completion_rest_engraver Drum_notes_engraver Grace_auto_beam_engraver Grace_beam_engraver
    Note_heads_engraver Rest_engraver Stem_engraver))

;; Of the current score, the latest first: each stem with its context and step.
(define stems '())
(define step-index -1)

(define (stem-collector score)
  (make-engraver
   ;; The engraver that clears it is removed, and a repeat sign that stayed would end every beam after it.
   ((start-translation-timestep engraver)
    (when (pair? (ly:context-property score 'repeatCommands))
      (ly:context-set-property! score 'repeatCommands '())))
   (acknowledgers
    ((stem-interface engraver stem source)
     (set! stems (cons (list stem (ly:translator-context source) step-index) stems))))))

;; A bar line ends an automatic beam. One engraver of them for the whole score is much quicker than one a staff.
(define SCORE-ADDITIONS `((consists Bar_engraver) (consists ,stem-collector)))

(define (beam-counts stem)
  "How many beams go to its left and to its right."
  (let ((beaming (ly:grob-property-data stem 'beaming)))
    (map (lambda (side) (if (list? side) (length side) 0))
         (if (pair? beaming) (list (car beaming) (cdr beaming)) '(#f #f)))))

(define (report-beams number-of)
  (let ((members (make-hash-table))
        (beams '()))
    (for-each (lambda (entry)
                (let ((beam (ly:grob-object (car entry) 'beam #f)))
                  (when (and (ly:grob? beam) (grob::is-live? beam))
                    (unless (hashq-ref members beam) (set! beams (cons (cons beam (cadr entry)) beams)))
                    (hashq-set! members beam
                                (cons (cons (caddr entry) (beam-counts (car entry))) (hashq-ref members beam '()))))))
              stems)
    (for-each (lambda (entry)
                (simple-format account-port "[\"beam\",~a,[~a]]\n"
                               (number-of (cdr entry))
                               (string-join (map (lambda (stem) (apply simple-format #f "[~a,~a,~a]" stem))
                                                 (hashq-ref members (car entry)))
                                            ",")))
              beams)
    (set! stems '())
    (set! step-index -1)))
