;;; The settings that bear on the music, reported for each context whenever they change.
;;; Needs: json versions
;;; Offers: context-numbers context-number everything touched touch! touch-all-above! report-settings

(define context-numbers (make-weak-key-hash-table))
(define (context-number context) (hashq-ref context-numbers context -1))

(define watched-properties
  '(alignAboveContext alignBelowContext associatedVoiceContext chordChanges
    clefGlyph clefPosition compoundMetre connectArpeggios
    crescendoSpanner crescendoText cueClefGlyph cueClefPosition decrescendoSpanner decrescendoText engraverChanges
    fontSize heldInstrument instrumentName instrumentTransposition keyAlterations middleCClefPosition middleCCuePosition
    midiInstrument minimumFret pedalSostenutoStyle pedalSustainStyle player shortInstrumentName stanza stringTunings
    suggestAccidentals systemStartDelimiter tempoHideNote tempoWholesPerMinute tieWaitForNote timeSignatureFraction
    useBassFigureExtenders))

;; Of each, `stencil` and `transparent` are watched too.
(define watched-grobs
  '((Arpeggio arpeggio-direction)
    (BarLine)
    (BassFigure)
    (Beam grow-direction)
    (BreathingSign text)
    (ChordName)
    (Clef)
    (DynamicLineSpanner direction)
    (DynamicText)
    (DynamicTextSpanner dash-period style)
    (Fingering direction)
    (Flag stroke-style)
    (Glissando style)
    (Hairpin circled-tip)
    (KeySignature)
    (LyricText)
    (MetronomeMark)
    (MultiMeasureRest)
    (MultiMeasureRestScript)
    (MultiMeasureRestText)
    (NoteColumn glissando-skip)
    (NoteHead color details font-size parenthesized style)
    (OttavaBracket)
    (PhrasingSlur dash-definition direction)
    (RehearsalMark)
    (Rest direction)
    (Script direction)
    (Slur dash-definition direction)
    (SpanBar)
    (StaffSymbol line-count line-positions)
    (Stem direction)
    (StringNumber)
    (StrokeFinger)
    (SustainPedal)
    (TextMark)
    (TextScript direction font-series font-shape)
    (TextSpanner bound-details dash-period direction style)
    (Tie direction)
    (TimeSignature details style)
    (TrillSpanner bound-details)
    (TupletBracket bracket-visibility direction)
    (TupletNumber text)))

(define everything (append '(parent) watched-properties (map car watched-grobs)))

;; Pairs of a context and the property or grob that may have changed in it.
(define touched '())
(define reported (make-weak-key-hash-table))

(define (touch! context name)
  (set! touched (acons context name touched)))

(define (touch-all! context)
  (for-each (lambda (name) (touch! context name)) everything))

(define (touch-all-above! context)
  (when (ly:context-parent context)
    (touch-all! context)
    (touch-all-above! (ly:context-parent context))))

(define unset (make-symbol "unset"))

(define (report-setting context name value)
  (let ((known (hashq-ref reported context '())))
    (unless (equal? value (assoc-get name known unset))
      (hashq-set! reported context (assoc-set! known name value))
      (if (eq? value unset)
          (say 'set (context-number context) name)
          (say 'set (context-number context) name value)))))

(define (overrides? context grob)
  (not (eq? (ly:context-grob-definition context grob) (ly:context-grob-definition (ly:context-parent context) grob))))

(define (report-grob context grob properties)
  (let ((own (ly:context-grob-definition context grob))
        (inherited (ly:context-grob-definition (ly:context-parent context) grob)))
    (for-each (lambda (property)
                (let ((value (ly:assoc-get property own unset)))
                  (report-setting context (simple-format #f "~a.~a" grob property)
                                  (if (eq? value (ly:assoc-get property inherited unset))
                                      unset
                                      (former-value property value)))))
              (cons* 'stencil 'transparent properties))))

(define (own-property context name)
  (if (eq? context (ly:context-property-where-defined context (property-name name)))
      (let ((value (former-value name (ly:context-property context (property-name name)))))
        (cond ((ly:context? value) (context-number value))
              ((and (eq? name 'midiInstrument) (string? value)) (midi-program (string->symbol value)))
              (else value)))
      unset))

;; Only what the context itself holds is reported: the reader looks up the rest in its parents.
(define (report-change context name)
  (cond ((not (ly:context-parent context)))
        ((eq? name 'new)
         (for-each (lambda (name) (report-change context name))
                   (filter (lambda (name) (or (not (assq name watched-grobs)) (overrides? context name))) everything)))
        ((assq name watched-grobs) => (lambda (grob) (report-grob context name (cdr grob))))
        ((eq? name 'parent) (report-setting context name (context-number (ly:context-parent context))))
        (else (report-setting context name (own-property context name)))))

(define (report-settings)
  (let ((changes (reverse! touched)))
    (set! touched '())
    (for-each (lambda (change) (report-change (car change) (cdr change))) changes)))
