;;; The settings that bear on the music, reported for each context whenever they change.

(define watched-properties
  '(associatedVoiceContext clefGlyph clefPosition compoundMetre connectArpeggios crescendoSpanner crescendoText
    cueClefGlyph cueClefPosition decrescendoSpanner decrescendoText fontSize heldInstrument instrumentName
    instrumentTransposition keyAlterations middleCClefPosition middleCCuePosition midiInstrument minimumFret
    pedalSostenutoStyle
    pedalSustainStyle player shortInstrumentName stanza stringTunings suggestAccidentals
    systemStartDelimiter tempoHideNote tempoWholesPerMinute timeSignatureFraction
    useBassFigureExtenders))

(define watched-grobs
  '((Arpeggio arpeggio-direction stencil)
    (BreathingSign text)
    (Clef stencil)
    (DynamicText stencil transparent)
    (DynamicTextSpanner style)
    (Glissando style)
    (Hairpin circled-tip)
    (MetronomeMark stencil transparent)
    (MultiMeasureRest transparent)
    (NoteColumn glissando-skip)
    (NoteHead color details font-size parenthesized stencil style transparent)
    (Flag stroke-style)
    (PhrasingSlur dash-definition)
    (Rest stencil transparent)
    (Slur dash-definition)
    (SpanBar stencil transparent)
    (StaffSymbol line-count line-positions)
    (Stem direction stencil transparent)
    (TextSpanner bound-details style)
    (TimeSignature details stencil style transparent)
    (TrillSpanner bound-details)
    (TupletBracket bracket-visibility stencil)
    (TupletNumber stencil text transparent)))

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

(define (report-grob context grob properties)
  (let ((own (ly:context-grob-definition context grob))
        (inherited (ly:context-grob-definition (ly:context-parent context) grob)))
    (for-each (lambda (property)
                (let ((value (ly:assoc-get property own unset)))
                  (report-setting context (simple-format #f "~a.~a" grob property)
                                  (if (eq? value (ly:assoc-get property inherited unset)) unset (former-value property value)))))
              properties)))

(define (own-property context name)
  (if (eq? context (ly:context-property-where-defined context (property-name name)))
      (let ((value (former-value name (ly:context-property context (property-name name)))))
        (cond ((ly:context? value) (context-number value))
              ((and (eq? name 'midiInstrument) (string? value)) (midi-program (string->symbol value)))
              (else value)))
      unset))

;; Only what the context itself holds is reported: the reader looks up the rest in its parents.
(define (report-settings)
  (let ((changes (reverse! touched)))
    (set! touched '())
    (for-each (lambda (change)
                (let* ((context (car change))
                       (name (cdr change))
                       (grob (assq name watched-grobs)))
                  (cond ((not (ly:context-parent context)))
                        (grob (report-grob context name (cdr grob)))
                        ((eq? name 'parent) (report-setting context name (context-number (ly:context-parent context))))
                        (else (report-setting context name (own-property context name))))))
              changes)))
