;;; \changeInstrument: the clef, key, sound and words that go with a change.
;;; Needs: basics cues headings instruments music names spans transposition
;;; Offers: changeInstrument change? landmark? instruments-held same-base? apply-changes! name-while-holding
;;;   change-words

(set-object-property! 'ly-score-instrument 'music-type? symbol?)

(define changeInstrument
  (define-music-function (key) (symbol?)
    "From here on, the player holds the instrument @var{key}."
    (catch 'ly-score-error
           (lambda ()
             (instrument-for key)
             (make-music 'SequentialMusic 'ly-score-instrument key))
           (lambda (error message)
             (ly:parser-error message (*location*))
             (in-turn)))))

(define (change? music)
  (get music 'ly-score-instrument #f))

(define (landmark? music)
  (or (change? music) (key? music) (clef-settings music)))

(define (instruments-held player landmarks)
  (acons 0 (field player 'instrument) (map-values (lambda (change) (instrument-for (change? change)))
                                                  (only change? landmarks))))

(define (same-base? a b)
  (eq? (field a 'base) (field b 'base)))

(define (apply-changes! staff player landmarks view)
  "Put the settings of each new instrument in the place of its \\changeInstrument, ahead of any grace notes."
  (define music (field staff 'music))
  (define held (instruments-held player landmarks))
  (define keys (only key? landmarks))
  (define (renaming time instrument)
    (let ((context (if (field staff 'own-clef?) 'PianoStaff 'Staff)))
      (in-turn (setting context 'shortInstrumentName (margin-name (name-while-holding player instrument)))
               (and (zero? time) (setting context 'instrumentName (margin-name (full-name instrument)))))))
  (define (settings time instrument)
    (let ((before (value-at (filter (lambda (entry) (< (car entry) time)) held) time (cdar held)))
          (key (value-at keys time #f))
          (clef (and (not (field staff 'own-clef?)) (clef-of instrument (transposed? view)))))
      (in-turn (and clef (not (assv time (only clef-settings landmarks))) (make-clef-set clef))
               (and key
                    (not (assv time keys))
                    (not (equal? (view-interval before view) (view-interval instrument view)))
                    (copy key))
               (and=> (field instrument 'midiInstrument) (lambda (sound) (setting 'Staff 'midiInstrument sound)))
               (and (memq view '(transposed concert))
                    (not (same-base? before instrument))
                    (renaming time instrument)))))
  (define (concert-clef node time)
    ;; The clef that goes with an instrument's transposition does not suit its concert pitch.
    (let* ((instrument (and (assv time held) (value-at held time #f)))
           (clef (and instrument (clef-of instrument #f))))
      (and clef
           (equal? (clef-settings node) (clef-settings (make-clef-set (clef-of instrument #t))))
           (make-clef-set clef))))
  (if (or (pair? (cdr held)) (eq? view 'concert))
      (map-timed! (lambda (node time)
                    (cond ((change? node) (settings time (instrument-for (change? node))))
                          ((and (eq? view 'concert) (clef-settings node)) (concert-clef node time))
                          (else #f)))
                  music)
      music))

(define (name-while-holding player instrument)
  (if (same-base? instrument (field player 'instrument))
      (field player 'short-name)
      (short-name instrument)))

(define (change-label before instrument)
  "\"in A\" for another crook, else the instrument's name."
  (let ((octave (case (field instrument 'octave-shift) ((1) "alto") ((-1) "basso") (else #f))))
    (if (same-base? before instrument)
        (if (or (has-a-pitch? instrument) (has-a-pitch? before))
            (words (in-pitch (sounding-pitch instrument)) octave)
            (full-name instrument))
        (full-name instrument))))

(define (octave-change? before instrument)
  "Whether only the octave of the notation changes. For a horn or trumpet, that is another crook."
  (and (same-base? before instrument)
       (not (field instrument 'keyless))
       (let ((step (ly:pitch-diff (sounding-pitch instrument) (sounding-pitch before))))
         (equal? step (octaves (ly:pitch-octave step))))))

(define (octave-words before instrument)
  (let ((count (ly:pitch-octave (ly:pitch-diff (sounding-pitch instrument) (sounding-pitch before)))))
    (format #f "written ~a ~a from here" (if (= 1 (abs count)) "an octave" (format #f "~a octaves" (abs count)))
            (if (positive? count) "lower" "higher"))))

(define (says? meant? carriers from to)
  "Whether the file has words of its own to that effect."
  (any (lambda (entry)
         (and (<= from (car entry) to)
              (any (lambda (event)
                     (and (named? event 'TextScriptEvent 'MultiMeasureTextEvent)
                          (meant? (string-downcase (markup->string (get event 'text))))))
                   (events-on (cdr entry)))))
       carriers))

(define (orders-a-change? text)
  (string-match "muta|change|take|nimmt" text))

(define (names-it? before instrument)
  "A test for words such as \"in A\", or for the new instrument's name, which may be shortened."
  (define (bare name) (string-trim-both (string-downcase (markup->string name)) (string->char-set "(). ")))
  (let ((name (bare (field instrument 'instrumentName))))
    (lambda (text)
      (or (string-match "^\\(?(in|en) " text)
          (and (not (same-base? before instrument))
               (or (equal? (bare text) (bare (short-name instrument)))
                   (string-prefix? name (bare text))
                   (and (>= (string-length (bare text)) 4) (string-prefix? (bare text) name))))))))

(define (change-words music held)
  "\"muta in ...\" where the player stops before each change, and the new name where they play again,
or at a movement's head."
  (let* ((carriers (history-of (lambda (node) (or (carrier? node) (cue-voice? node))) music))
         (notes (only has-notes? (only carrier? carriers))))
    (define (words-for old new following)
      (let* ((time (car new))
             (label (change-label (cdr old) (cdr new)))
             (stop (fold (lambda (note stop)
                           (if (< (car note) time) (max (or stop 0) (+ (car note) (length-of (cdr note)))) stop))
                         #f notes))
             (entry (find (lambda (onset) (and (>= onset time) (or (not following) (< onset (car following)))))
                          (map car notes)))
             (end (length-of music)))
        (append (if (and stop (< stop (or entry end)) (not (says? orders-a-change? carriers stop time)))
                    (list (cons stop (words (if (same-base? (cdr old) (cdr new)) "muta" "muta in") label)))
                    '())
                (if (and entry (not (says? (names-it? (cdr old) (cdr new)) carriers (if stop entry time) entry)))
                    (list (cons (if stop entry time) label))
                    '()))))
    (scheduled
     (map-values (lambda (text) (text-above (make-bold-markup (secondary-font text))))
                 (in-time-order
                  (append-map (lambda (old new following)
                                (let ((time (car new))
                                      (same? (eq? (field (cdr old) 'id) (field (cdr new) 'id))))
                                  (cond ((and same? (positive? time)) '())
                                        ((or same? (not (octave-change? (cdr old) (cdr new))))
                                         (words-for old new following))
                                        ((zero? time) '())
                                        (else (list (cons time (octave-words (cdr old) (cdr new))))))))
                              held (cdr held) (append (cddr held) '(#f))))))))
