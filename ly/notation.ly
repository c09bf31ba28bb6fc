%% Notation that LilyPond has no command for. Each paragraph of these files defines one thing, and needs only
%% earlier ones, so that a single file can carry what it uses.
\version "2.24.0"

%% What a command stands for, so that export need not guess it from the drawing: an entry on an event...
#(define (noted! event . entry)
   (ly:music-set-property! event 'notation (cons entry (ly:music-property event 'notation)))
   event)
#(set-object-property! 'notation 'music-type? list?)

%% ...or a setting in a context.
#(define (noted-in context . entry)
   (context-spec-music (make-property-set 'notation entry) context))
#(set-object-property! 'notation 'translation-type? list?)

%% Text whose flats and sharps come from the music font, since few text fonts have them.
#(define (with-accidentals text)
   (let ((at (string-index text (string->char-set "♭♮♯"))))
     (if at
         (make-concat-markup
          (list (substring text 0 at)
                #{ \markup \concat { \hspace #0.1 \raise #0.55 \fontsize #-3
                                     \accidental #(/ (1- (string-index "♭♮♯" (string-ref text at))) 2)
                                     \hspace #0.1 } #}
                (with-accidentals (substring text (1+ at)))))
         text)))

\include "notation-signs.ly"
\include "notation-notes.ly"
\include "notation-staff.ly"
\include "notation-time.ly"
\include "notation-chords.ly"
