;;; From a key to an instrument: a record of its context properties and other properties together.
;;; instrumentTransposition leads from entered to written pitch, and sounding-octave from entered to sounding.
;;; Needs: basics generators music
;;; Offers: MIDDLE-C interval octaves sounding-pitch treble-clef-instrument bass-clef-instrument
;;;   addCustomInstrumentDefinition registry-instrument-for instrument-for clef-of context-properties

(define MIDDLE-C (ly:make-pitch 0 0 0))
(define custom-instruments '())

(define (interval steps semitones)
  (ly:make-pitch 0 steps (/ (- semitones (ly:pitch-semitones (ly:make-pitch 0 steps 0))) 2)))

(define (octaves count)
  (ly:make-pitch count 0 0))

(define (transposition-fields sounds)
  "For an instrument whose written middle C sounds as SOUNDS."
  (if (equal? sounds (octaves (ly:pitch-octave sounds)))
      (record 'instrumentTransposition MIDDLE-C 'sounding-octave (ly:pitch-octave sounds))
      (record 'instrumentTransposition (ly:pitch-diff MIDDLE-C sounds) 'sounding-octave 0)))

(define (sounding-pitch instrument)
  (ly:pitch-diff (octaves (field instrument 'sounding-octave)) (field instrument 'instrumentTransposition)))

(define (clef-adder name)
  (lambda (properties)
    (let ((settings (clef-settings (make-clef-set name))))
      (append (with settings 'clef name 'middleCPosition (field settings 'middleCClefPosition)) properties))))

(define treble-clef-instrument (clef-adder "treble"))
(define bass-clef-instrument (clef-adder "bass"))

(define addCustomInstrumentDefinition
  (define-void-function (name context-properties other-properties) (string? alist? alist?)
    "Define the instrument @var{name}, for specifications and \\changeInstrument."
    (set! custom-instruments
          (acons (string->symbol name) (append other-properties context-properties) custom-instruments))))

(define (registry-instrument id row)
  (let ((kind (field row 'staff)))
    (append (record 'base id
                    'row id
                    'instrumentName (field row 'name)
                    'shortInstrumentName (field row 'short-name)
                    'midiInstrument (if (memq kind '(drum one-line)) "drums" (field row 'midi))
                    'staff-generator (field '((plain . staff-creator) (voice . voice-staff-creator)
                                              (drum . drum-staff-creator) (one-line . one-line-staff-creator)
                                              (tab . tab-staff-creator) (keyboard . piano-staff-creator))
                                            kind))
            (if (field row 'tuning)
                (record 'stringTunings (reverse (map (lambda (string) (apply ly:make-pitch string))
                                                     (field row 'tuning))))
                '())
            (transposition-fields (apply interval (field row 'transposition)))
            (filter (lambda (entry) (memq (car entry) '(clef transposed-clef lowest-crook staves range keyless family)))
                    row))))

(define (custom-instrument id own)
  (let* ((model (field own 'based-on))
         (inherited (cond ((not model)
                           (with (transposition-fields MIDDLE-C)
                                 'instrumentName (text-of id) 'staff-generator 'staff-creator))
                          ((and (eq? model id) (field registry-rows id))
                           => (lambda (row) (registry-instrument id row)))
                          ((eq? model id) (fail "the instrument ~a is based on itself" id))
                          (else (instrument-for model))))
         ;; A clef or a name of its own is not to be overruled by an inherited variant.
         (outdated (append '(key) (if (assq 'clef own) '(transposed-clef) '())
                           (if (assq 'instrumentName own) '(crook) '())
                           (if (assq 'instrumentTransposition own) '(sounding-octave) '()))))
    (append (record 'base id 'custom? #t)
            own
            (remove (lambda (entry) (memq (car entry) outdated)) inherited)
            (record 'sounding-octave 0))))

(define (defined-instrument id)
  (cond ((field custom-instruments id) => (lambda (own) (custom-instrument id own)))
        ((field registry-rows id) => (lambda (row) (registry-instrument id row)))
        ((eq? id 'time-sig)
         (with (transposition-fields MIDDLE-C)
               'base id 'instrumentName "" 'skip-part? #t 'staff-generator 'time-sig-creator))
        (else #f)))

(define (split-key id)
  "The base, the crook's name and the octave suffixes of a key such as horn-in-b-flat-basso."
  (let* ((text (symbol->string id))
         (cut (lambda (pattern text) (match:start (string-match pattern text))))
         (suffixes (cut "(-alto|-basso)*$" text))
         (crook (cut "(-in-[a-g]((-flat)*|(-sharp)*))?$" (substring text 0 suffixes))))
    (list (substring text 0 crook) (substring text crook suffixes) (substring text suffixes))))

(define (crook-pitch instrument crook)
  "What a written middle C sounds as, with a crook such as \"-in-e-flat\"."
  (let* ((pitch (ly:make-pitch 0 (string-index "cdefgab" (string-ref crook 4))
                               (/ (- (occurrences "sharp" crook) (occurrences "flat" crook)) 2)))
         (lowest (or (field instrument 'lowest-crook) (- (ly:pitch-semitones (sounding-pitch instrument)) 9))))
    (ly:pitch-transpose pitch (octaves (ceiling (/ (- lowest (ly:pitch-semitones pitch)) 12))))))

(define (occurrences word text)
  (length (list-matches word text)))

(define (range-in-pitch instrument sounds)
  "A horn's crook changes what is read, and not what can be played."
  (let ((shift (if (field instrument 'keyless)
                   0
                   (- (ly:pitch-semitones sounds) (ly:pitch-semitones (sounding-pitch instrument))))))
    (and=> (field instrument 'range) (lambda (range) (map (lambda (key) (+ key shift)) range)))))

(define (registry-instrument-for id)
  "Whatever the project defines."
  (let ((own custom-instruments))
    (dynamic-wind (lambda () (set! custom-instruments '()))
                  (lambda () (or (defined-instrument id) (apply derived-instrument (split-key id))))
                  (lambda () (set! custom-instruments own)))))

(define (derived-instrument base crook suffixes)
  (let ((plain (defined-instrument (string->symbol base))))
    (and plain
         (let ((sounds (if (string-null? crook) (sounding-pitch plain) (crook-pitch plain crook)))
               (shift (- (occurrences "alto" suffixes) (occurrences "basso" suffixes))))
           (append (record 'crook (and (not (string-null? crook)) sounds) 'octave-shift shift
                           'range (range-in-pitch plain sounds))
                   (transposition-fields (ly:pitch-transpose sounds (octaves shift)))
                   (alist-delete 'key plain))))))

(define (nearest-key id)
  (let* ((parts (split-key id))
         (bases (append (map car custom-instruments) (map car registry-rows) '(time-sig)))
         (stem (regexp-substitute/global #f "-in-.*" (car parts) 'pre))
         (near (text-of (nearest stem bases))))
    (nearest id (append (list (apply string-append near (cdr parts)))
                        (append-map (lambda (letter)
                                      (map (lambda (sign) (format #f "~a-in-~a~a" near letter sign))
                                           '("" "-flat" "-sharp")))
                                    '(c d e f g a b))
                        bases))))

(define (instrument-for id)
  (unless (symbol? id)
    (fail "an instrument is named by a symbol, such as #'oboe, not by ~s" id))
  (let ((found (or (defined-instrument id)
                   (apply derived-instrument (split-key id))
                   (fail "unknown instrument ~a; did you mean ~a?" id (nearest-key id)))))
    (with found 'id id 'key (text-of (or (field found 'key) id)))))

(define (clef-of instrument transposed?)
  (and=> (or (and transposed? (field instrument 'transposed-clef)) (field instrument 'clef)) text-of))

(define (context-properties instrument)
  "Those that a staff takes as they are."
  (delete-duplicates (filter (lambda (entry)
                               (and (object-property (car entry) 'translation-type?)
                                    (not (memq (car entry) '(instrumentName shortInstrumentName instrumentCueName
                                                             instrumentTransposition)))))
                             instrument)
                     (lambda (a b) (eq? (car a) (car b)))))
