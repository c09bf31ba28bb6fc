;;; LilyPond's values as JSON, one record a line. src/lilypond/read/account.ts reads them.
;;; Needs: versions
;;; Offers: account-port put object put-event put-json say

(define account-port #f)

(define (put text) (display text account-port))

(define needs-escape (char-set-adjoin (ucs-range->char-set 0 32) #\" #\\))

(define (put-string text)
  (put "\"")
  (if (string-index text needs-escape)
      (string-for-each
       (lambda (char)
         (put (if (char-set-contains? needs-escape char)
                  (string-append "\\u" (string-pad (number->string (char->integer char) 16) 4 #\0))
                  char)))
       text)
      (put text))
  (put "\""))

;; A markup is a list that begins with its command.
(define (command? value) (and (pair? value) (or (markup-function? (car value)) (markup-list-function? (car value)))))

(define (put-items items)
  (cond ((or (not (pair? items)) (command? items)) (put-json items))
        (else (put-json (car items))
              (unless (null? (cdr items))
                (put ",")
                (put-items (cdr items))))))

;; An alist with symbols for keys, to be written as a JSON object.
(define (object fields) (vector fields))

;; Properties that say nothing about the music, or lead back into all of it.
(define unreported
  '(origin music-cause class length midi-length midi-extra-velocity tags element elements to-relative-callback))

(define (put-object opening fields)
  (put opening)
  (for-each (lambda (field)
              (unless (memq (car field) unreported)
                (simple-format account-port ",\"~a\":" (car field))
                (put-json (cdr field))))
            fields)
  (put "}"))

(define (remembered table key make)
  (or (hash-ref table key) (hash-set! table key (make))))

(define durations (make-hash-table))
(define pitches (make-hash-table))

(define (duration-json duration)
  (remembered durations (ly:duration->string duration)
              (lambda ()
                (simple-format #f "{\"log\":~a,\"dots\":~a,\"length\":\"~a\"}"
                               (ly:duration-log duration) (ly:duration-dot-count duration)
                               (duration->whole-notes duration)))))

(define (pitch-json pitch)
  (remembered pitches (cons (ly:pitch-steps pitch) (ly:pitch-alteration pitch))
              (lambda ()
                (simple-format #f "{\"step\":~a,\"alter\":~a,\"octave\":~a}"
                               (ly:pitch-notename pitch) (* 2.0 (ly:pitch-alteration pitch))
                               (+ 4 (ly:pitch-octave pitch))))))

(define UNLISTED (cons* 'duration 'pitch 'articulations unreported))

;; This file is interpreted, and most of an export is spent here. So the usual fields take the shortest way, and the
;; others are picked out by procedures that Guile has compiled.
(define (put-event event)
  (let ((duration (ly:event-property event 'duration #f))
        (pitch (ly:event-property event 'pitch #f))
        (articulations (ly:event-property event 'articulations))
        (names (map car (append (ly:prob-immutable-properties event) (ly:prob-mutable-properties event)))))
    (display (string-append "{\"class\":\"" (symbol->string (former-class event)) "\""
                            (if duration ",\"duration\":" "") (if duration (duration-json duration) "")
                            (if pitch ",\"pitch\":" "") (if pitch (pitch-json pitch) ""))
             account-port)
    (put-object "" (map (lambda (name) (cons name (ly:event-property event name)))
                        (append (if (pair? articulations) '(articulations) '())
                                (lset-difference eq? names UNLISTED))))))

(define (put-number number)
  (put (cond ((exact-integer? number) number)
             ((and (real? number) (finite? number)) (exact->inexact number))
             (else "null"))))

(define (name-of procedure)
  (symbol->string (or (procedure-name procedure) 'anonymous)))

;; Times are exact, and so are strings such as "3/4".
(define (put-json value)
  (cond ((number? value) (put-number value))
        ((string? value) (put-string value))
        ((ly:stream-event? value) (put-event value))
        ((ly:duration? value) (put (duration-json value)))
        ((ly:pitch? value) (put (pitch-json value)))
        ((symbol? value) (put-string (symbol->string value)))
        ((boolean? value) (put (if value "true" "false")))
        ((null? value) (put "[]"))
        ((and (command? value) (eq? (car value) fret-diagram-terse-markup))
         (put-json (make-fret-diagram-verbose-markup (parse-terse-string (cadr value)))))
        ((command? value)
         (put-object "{\"class\":\"markup\"" `((command . ,(name-of (car value))) (args . ,(cdr value)))))
        ((pair? value) (put "[") (put-items value) (put "]"))
        ((ly:moment? value) (put-string (number->string (ly:moment-main value))))
        ((and (ly:stencil? value) (or (ly:stencil-empty? value) (equal? "" (ly:stencil-expr value)))) (put "false"))
        ((ly:music? value) (put-json (ly:music-property value 'footnote-text #f)))
        ((procedure? value) (put-string (name-of value)))
        ((and (vector? value) (= 1 (vector-length value)) (list? (vector-ref value 0)))
         (put-object "{\"class\":\"object\"" (vector-ref value 0)))
        (else (put "null"))))

(define (say . fields)
  (put-json fields)
  (put "\n"))
