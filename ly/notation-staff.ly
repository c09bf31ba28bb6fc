%% What a staff is, and what stands at its head.
\version "2.24.0"

%% A clef that has no name: its sign, its line from the bottom, and middle C's steps above the middle line.
clefOnLine =
#(define-music-function (sign line middle-c) (string? integer? integer?)
   #{ \set Staff.clefGlyph = #(string-append "clefs." sign)
      \set Staff.middleCClefPosition = #middle-c
      \set Staff.clefPosition = #(* 2 (- line 3))
      \set Staff.clefTransposition = #0
      \context Staff \applyContext #ly:set-middle-C! #})

%% The number of staff lines from here on.
staffLines =
#(define-music-function (count) (index?)
   #{ \stopStaff
      \override Staff.StaffSymbol.line-count = #count
      \override Staff.BarLine.bar-extent = #(let ((half (max 2 (/ (1- count) 2)))) (cons (- half) half))
      \startStaff #})

%% Each drum's steps above the middle line, and its head: \drumKit #'((sna 1) (hhc 5 cross))
drumKit =
#(define-music-function (drums) (list?)
   (let ((table (alist->hash-table (hash-table->alist drums-style))))
     (for-each (lambda (drum)
                 (hashq-set! table (assq-ref drumPitchNames (car drum))
                             (list (if (pair? (cddr drum)) (caddr drum) '()) #f (cadr drum))))
               drums)
     #{ \set Staff.drumStyleTable = #table #}))
%% LilyPond's drums would drop stickings, arpeggios and glissandos without a word.
\layout {
  \context {
    \DrumVoice
    \consists Fingering_engraver
    \consists New_fingering_engraver
    \consists Arpeggio_engraver
    \consists Glissando_engraver
  }
}
%% The drums that General MIDI 2 added, with their keys.
#(for-each (lambda (name key)
             (set! drumPitchNames (acons name name drumPitchNames))
             (set! midiDrumPitches (acons name (ly:make-pitch -5 0 (/ key 2)) midiDrumPitches)))
           '(highq slap scratchpush scratchpull sticks squareclick click clickbell
             shaker jinglebell belltree castanets mutesurdo opensurdo)
           (append (iota 8 27) (iota 6 82)))

%% Key signatures hold and are not printed, up to \showKey.
hideKey = { \omit Staff.KeySignature \omit Staff.KeyCancellation }

showKey = \undo \hideKey

%% The staff shows another's music again, as tablature does, and is not heard.
alternateStaff = {
  #(noted-in 'Staff 'role 'alternate)
  \override TextScript.stencil = #ly:text-interface::print
}

%% The staff is left out of any system in which it has no notes.
#(define (staff-on-demand)
   #{ \override Staff.VerticalAxisGroup.remove-empty = ##t
      \override Staff.VerticalAxisGroup.remove-first = ##t
      \override Staff.VerticalAxisGroup.remove-layer = ##f #})

%% A small staff with another way to play a passage. It is not heard.
ossiaStaff = {
  #(noted-in 'Staff 'role 'ossia)
  #(staff-on-demand)
  \set Staff.fontSize = #-3
  \override Staff.StaffSymbol.staff-space = #(magstep -3)
}

%% The staff is heard and not printed.
hiddenStaff = {
  #(noted-in 'Staff 'role 'hidden)
  #(staff-on-demand)
  \set Staff.keepAliveInterfaces = #'()
}

%% The same for its verses.
hiddenWords = \set keepAliveInterfaces = #'()

%% A capo at this fret, from which tablature then counts.
capo =
#(define-music-function (fret) (index?)
   (define (raise! staff)
     (ly:context-set-property! staff 'stringTunings
                               (map (lambda (string) (ly:pitch-transpose string (ly:make-pitch 0 0 (/ fret 2))))
                                    (ly:context-property staff 'stringTunings))))
   #{ #(noted-in 'Staff 'capo fret)
      \context Staff \applyContext #raise!
      <>-\tweak stencil #ly:text-interface::print #(written-sign 'capo (format #f "Capo ~a" fret)) #})

%% From here on each note is heard an octave away too: below, above or none.
doubled = #(define-music-function (where) (symbol?) (noted-in 'Staff 'doubled where))
