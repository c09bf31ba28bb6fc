;;; All that differs between LilyPond 2.24 and 2.26, found by feature. Both the library and the export load this.
;;; Needs: nothing
;;; Offers: lily-has? music-type? whole-notes duration->moment duration->whole-notes bar-check? time-signature?
;;;   signature->fraction bar-length-of added-terms part-combine-label text-defaults include-settings!
;;;   RENAMED-PROPERTIES property-name former-property-name property-value renew-setting! former-class former-value
;;;   former-property keep-former-commands!

(define (lily-has? name)
  (module-defined? (resolve-module '(lily)) name))

(define (music-type? name)
  (object-property name 'music-description))

(define (whole-notes length)
  "A length that is a moment in 2.24 and a number in 2.26."
  (if (ly:moment? length) (ly:moment-main length) length))

(define duration->moment
  (if (lily-has? 'ly:duration->moment) ly:duration->moment ly:duration-length))

(define (duration->whole-notes duration)
  (ly:moment-main (duration->moment duration)))

(define (bar-check? music)
  (memq (ly:music-property music 'name) '(BarCheck BarCheckEvent)))

(define (time-signature? music)
  (memq (ly:music-property music 'name) '(TimeSignatureMusic ReferenceTimeSignatureMusic)))

(define (signature->fraction signature)
  "(3 . 4), also for a signature that adds several terms."
  (if (lily-has? 'time-signature->fraction) (time-signature->fraction signature) signature))

(define (bar-length-of time-signature)
  (let ((fraction (if (music-type? 'TimeSignatureMusic)
                      (cons (ly:music-property time-signature 'numerator)
                            (ly:music-property time-signature 'denominator))
                      (signature->fraction (ly:music-property time-signature 'time-signature)))))
    (/ (car fraction) (cdr fraction))))

(define (added-terms time-signature)
  "What \\compoundMeter would take for a \\time of 2.26 that adds beats or fractions, else #f."
  (define (term fraction)
    (append (if (list? (car fraction)) (car fraction) (list (car fraction))) (list (cdr fraction))))
  (let ((signature (ly:music-property time-signature 'time-signature #f)))
    (and (pair? signature)
         (not (number-pair? signature))
         (map term (if (number? (cdr signature)) (list signature) signature)))))

(define (part-combine-label status)
  "The event that prints the words for solo1, solo2 or unisono."
  (if (music-type? 'PartCombineEvent)
      (make-music 'PartCombineEvent 'part-combine-status status)
      (make-music (assq-ref '((solo1 . SoloOneEvent) (solo2 . SoloTwoEvent) (unisono . UnisonoEvent)) status))))

(define (text-defaults paper)
  (append (ly:output-def-lookup paper 'property-defaults (ly:output-def-lookup paper 'text-font-defaults))
          '((font-encoding . latin1))))

(define (include-settings! file)
  ((if (lily-has? 'ly:append-to-option) ly:append-to-option ly:set-option) 'include-settings file))

;;; Context properties, by their names in 2.24.

(define RENAMED-PROPERTIES
  (if (object-property 'beatBase 'translation-type?)
      '((baseMoment . beatBase) (timeSignatureFraction . timeSignature))
      '()))

(define (property-name name)
  "As the running LilyPond knows it."
  (or (assq-ref RENAMED-PROPERTIES name) name))

(define (former-property-name name)
  (or (any (lambda (entry) (and (eq? (cdr entry) name) (car entry))) RENAMED-PROPERTIES) name))

(define (property-value name value)
  "A moment becomes a number where the property now holds one."
  (let ((accepts? (object-property name 'translation-type?)))
    (if (and accepts? (ly:moment? value) (not (accepts? value))) (ly:moment-main value) value)))

(define (renew-setting! music)
  "Make a \\set or \\unset that was written for 2.24 mean the same here."
  (when (memq (ly:music-property music 'name) '(PropertySet PropertyUnset))
    (let ((name (property-name (ly:music-property music 'symbol)))
          (value (ly:music-property music 'value)))
      (ly:music-set-property! music 'symbol name)
      (when (ly:moment? value) (ly:music-set-property! music 'value (property-value name value))))))

;;; Events and values, as 2.24 reports them.

(define (former-class event)
  "The class of a stream event, or #f if there was no such event."
  (let ((class (car (ly:event-property event 'class))))
    (case class
      ((bar-check-event partial-event) #f)
      ((reference-time-signature-event) 'time-signature-event)
      ((part-combine-event)
       (assq-ref '((solo1 . solo-one-event) (solo2 . solo-two-event) (unisono . unisono-event))
                 (ly:event-property event 'part-combine-status)))
      (else class))))

(define (former-value name value)
  "Of a context property, or of a grob's property."
  (cond ((and (memq name '(measureLength tempoWholesPerMinute)) (number? value)) (ly:make-moment value))
        ((eq? name 'timeSignatureFraction) (signature->fraction value))
        ((and (eq? name 'style) (eq? value 'single-number)) 'single-digit)
        (else value)))

(define (former-property context name)
  (former-value name (ly:context-property context (property-name name) #f)))

;;; What music that was written for 2.24 calls for.

(define (keep-former-commands! module)
  (define (supply! name value)
    (unless (module-defined? module name) (module-define! module name value)))
  (supply! 'ly:duration-length duration->moment)
  (when (module-defined? module 'timeAbbrev)
    (supply! 'compoundMeter (module-ref module 'timeAbbrev))
    (supply! 'enablePolymeter (module-ref module 'enablePerStaffTiming))
    (add-simple-time-signature-style
     'single-digit
     (lambda (signature) (make-override-markup '(denominator-style . none) (make-compound-meter-markup signature))))))
