% Read ahead of each file that is exported. These commands do what they always do, and leave a trace for the account.

\include "../build/older-copy.ly"

#(begin
  (set-object-property! 'tags-chosen 'music-type? boolean?)
  (set-object-property! 'compoundMetre 'translation-type? pair?)
  (set-object-property! 'engraverChanges 'translation-type? list?)
  (set-object-property! 'notation 'translation-type? list?)
  (set-object-property! 'player 'translation-type? vector?)
  (set-object-property! 'heldInstrument 'translation-type? vector?))

#(define ly-score:receiver (module-ref (resolve-module '(lyscore export)) 'report-project))

#(define (export:choosing filter)
   (define-music-function (tags music) (symbol-list-or-symbol? ly:music?)
     (let ((result (filter tags music)))
       (when (any (lambda (tag) (memq tag '(score part))) (if (list? tags) tags (list tags)))
         (ly:music-set-property! result 'tags-chosen #t))
       result)))

keepWithTag = #(export:choosing keepWithTag)
removeWithTag = #(export:choosing removeWithTag)

#((@@ (lyscore export) keep-former-commands!) (current-module))

compoundMeter =
#(let ((original compoundMeter))
   (define-music-function (terms) (pair?)
     #{ \once \set Timing.compoundMetre = #terms #(original terms) #}))

% It once took the music alone, and convert-ly does not rewrite its calls.
#(define unfold-repeats
   (let ((original unfold-repeats))
     (case-lambda ((music) (original '() music)) ((types music) (original types music)))))
