;;; Cues. A cue command leaves a marked rest, which a part fills with an excerpt from the source's file.
;;; Needs: basics changes instruments music names reading rewriting spans specification staves transposition versions
;;; Offers: quickCue quickClefCue hideCueName showCueDynamicSpan hideCueDynamicSpan cue-voice? fill-cues!

(set-object-property! 'ly-score-cue 'music-type? pair?)
(set-object-property! 'ly-score-cue-switch 'music-type? symbol?)

(define (cue-rest source clef duration)
  (catch 'ly-score-error
         (lambda ()
           (cue-source source)
           (make-music 'MultiMeasureRestMusic 'duration duration 'ly-score-cue (cons source clef)))
         (lambda (error message)
           (ly:parser-error message (*location*))
           (make-music 'MultiMeasureRestMusic 'duration duration))))

(define quickCue
  (define-music-function (source duration) (scheme? ly:duration?)
    "In a part, the notes of the player @var{source}; in the score, a rest."
    (cue-rest source #f duration)))

(define quickClefCue
  (define-music-function (source clef duration) (scheme? string? ly:duration?)
    "As \\quickCue, in a clef of its own."
    (cue-rest source clef duration)))

(define (cue-switch name) (make-music 'SequentialMusic 'ly-score-cue-switch name))
(define hideCueName (cue-switch 'hide-name))
(define showCueDynamicSpan (cue-switch 'show-hairpins))
(define hideCueDynamicSpan (cue-switch 'hide-hairpins))

(define (cue-source source)
  (let* ((player (parse-player source))
         (stems (map (lambda (other) (field other 'stem)) (players-in (or (option 'ensemble) '())))))
    (unless (or (null? stems)
                (member (field player 'stem) stems)
                (and=> (fluid-ref current-folder)
                       (lambda (folder) (file-exists? (path-of folder (field player 'stem))))))
      (fail "there is no player ~a to take a cue from; did you mean ~a?"
            (field player 'stem) (nearest (field player 'stem) stems)))
    player))

(define (cue-voice? music)
  (eq? (get music 'context-type) 'CueVoice))

(define (first-voice! music)
  "The uppermost voice, free of its contexts."
  (map-some-music
   (lambda (node)
     (cond ((named? node 'SimultaneousMusic)
            (let ((strands (take-while (lambda (item) (not (named? item 'VoiceSeparator))) (get node 'elements))))
              (make-simultaneous-music
               (map first-voice!
                    (let ((own (remove (lambda (strand) (get strand 'create-new #f)) strands)))
                      (if (or (null? strands) (any has-notes? own)) own (list (car strands))))))))
           ((cue-voice? node) (or (skip-for (length-of node)) (in-turn)))
           ((named? node 'ContextSpeccedMusic) (first-voice! (get node 'element)))
           (else #f)))
   music))

(define (quotable? music hairpins?)
  (cond ((is? music 'span-dynamic-event) hairpins?)
        ((is? music 'layout-instruction-event) (eq? (get music 'symbol) 'Flag))
        ((is? music 'event)
         (named? music 'NoteEvent 'RestEvent 'SkipEvent 'SkipMusic 'TieEvent 'SlurEvent 'BeamEvent 'ArticulationEvent
                 'BeamForbidEvent 'TremoloEvent 'AbsoluteDynamicEvent 'LaissezVibrerEvent))
        (else (not (or (bar-check? music) (time-signature? music)
                       (named? music 'ApplyContext 'ApplyOutputEvent 'ContextChange 'PartialSet))))))

(define (beaming-at music time)
  "The \\autoBeamOff or \\autoBeamOn that is in force."
  (define (beaming? node) (context-setting node 'autoBeaming))
  (and (holds? beaming? music) (and=> (value-at (history-of beaming? music) time #f) copy)))

(define (quoted-notes staff from to hairpins?)
  "At sounding pitch. The source's own whole-bar rests and cues are left blank."
  (let* ((whole (as-written! (field staff 'music)))
         (notes (in-turn (beaming-at whole from) (excerpt whole from to)))
         (blanked (music-map (lambda (node) (if (bar-rest? node) (skip-for (length-of node)) node))
                             (first-voice! notes))))
    (without-loose-ends! (music-filter (lambda (node) (quotable? node hairpins?)) blanked))))

(define (cue-label player instrument)
  (let ((own (field instrument 'instrumentCueName)))
    (if (and own (null? (given-names 'names (field player 'stem))))
        (words own (and=> (field player 'number) text-of))
        (find (lambda (name) (not (member name '(#f ""))))
              (list (name-while-holding player instrument) (short-name instrument (field player 'number)) " ")))))

(define (rests-clear-of steps)
  "Move the reader's rests above or below cue notes that stand so many steps from middle C."
  (make-apply-context
   (lambda (context)
     (let* ((middle-c (ly:context-property context 'middleCPosition 0))
            (positions (if (null? steps) '(0) (map (lambda (step) (+ step middle-c)) steps)))
            (top (fold max 0 (map (lambda (at) (if (negative? at) (+ at 7) at)) positions)))
            (bottom (fold min 0 (map (lambda (at) (if (negative? at) at (- at 7))) positions))))
       (ly:context-pushpop-property context 'MultiMeasureRest 'staff-position
                                    (if (< (+ top 3) (- bottom))
                                        (* 2 (ceiling (/ (+ top 4) 2)))
                                        (* 2 (floor (/ (- bottom 2) 2)))))))))

(define (clef-for-cue steps own)
  "Another clef than the reader's OWN, for notes that would stand far outside its staff."
  (define (distance clef)
    (abs (+ (/ (sum steps) (length steps)) (field (clef-settings (make-clef-set clef)) 'middleCClefPosition))))
  (and (pair? steps) (> (distance own) FARTHEST-CUE)
       (let ((best (least distance '("treble" "bass")))) (and (not (equal? best own)) best))))

(define FARTHEST-CUE 8) ; steps from the middle line

(define (cue-music rest time reader drum-staff? own-clefs? folder label? hairpins?)
  "The cue in the place of REST, at the pitch in which notes for the instrument READER are entered."
  (let* ((player (cue-source (car (get rest 'ly-score-cue))))
         (staff (cue-staff player folder))
         (source (value-at (instruments-held player (history-of change? (field staff 'music))) time #f))
         (notes (ly:music-transpose (quoted-notes staff time (+ time (length-of rest)) hairpins?)
                                    (octaves (- (field source 'sounding-octave) (field reader 'sounding-octave)))))
         (heads (history-of note? notes))
         (drums? (any (lambda (head) (not (get (cdr head) 'pitch #f))) heads))
         (steps (filter-map (lambda (head)
                              (and=> (get (cdr head) 'pitch #f)
                                     (lambda (pitch)
                                       (ly:pitch-steps (ly:pitch-transpose pitch (view-interval reader 'part))))))
                            heads))
         (clef (if own-clefs?
                   (or (cdr (get rest 'ly-score-cue)) (and drum-staff? (not drums?) (or (clef-of source #f) "treble")))
                   (clef-for-cue steps (or (clef-of reader #t) "treble"))))
         (label (and label? (pair? heads)
                     (in-turn (skip-for (caar heads)) (text-above (secondary-font (cue-label player source)))))))
    (in-turn (and clef (make-cue-clef-set clef))
             (rests-clear-of steps)
             (together (altered rest)
                       (if drums?
                           (rhythm-voice (together label notes))
                           (new-context 'CueVoice #f (together label notes))))
             #{ \revert MultiMeasureRest.staff-position #}
             (and clef (make-cue-clef-unset)))))

(define (rhythm-voice music)
  "Unpitched notes as a cue: crosses on the middle line."
  #{ \new CueVoice \with {
       \remove Note_heads_engraver
       \consists Drum_notes_engraver
       drumStyleTable = #(drums-on-one-line 'cross)
     } $music #})

(define (fill-cues! music player staff folder)
  (let ((label? #t)
        (hairpins? #f)
        (held (delay (instruments-held player (history-of change? music)))))
    (map-timed! (lambda (node time)
                  (case (get node 'ly-score-cue-switch)
                    ((hide-name) (set! label? #f))
                    ((show-hairpins) (set! hairpins? #t))
                    ((hide-hairpins) (set! hairpins? #f)))
                  (and (get node 'ly-score-cue #f)
                       (let ((cue (cue-music node time (value-at (force held) time #f)
                                             (eq? (field staff 'context) 'DrumStaff) (keeps-clefs? player)
                                             folder label? hairpins?)))
                         (set! label? #t)
                         cue)))
                music)))
