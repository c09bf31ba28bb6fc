/** Part names as scores, notation programs and sequencers write them, by the key that each must find. Model-labelled. */
export const NAMES = {
  piccolo:
    "Piccolo|Picc.|Flauto piccolo|Ottavino|Kleine Flöte|Kl. Fl.|Petite Flûte|Petites flûtes|Piccoloflöte|Flautín|Piccolo 1|Piccolo (Flute 3)|Piccolo/Flute 3|2 Piccolos|Fl. picc.|Piccolo in C|Picolo|Solo Piccolo",
  flute:
    "Flute|Flute 1|Flutes|Flute I|1st Flute|Flauti|Flauto I|Flauto primo|2 Flauti|Flöten|Große Flöte|2 grosse Flöten|Floete 1|Flûtes|Grandes Flûtes|Fl.|Fl. 1.2|Fl 1|Flt|Traverso 1|Flauto traverso II|Flauti traversi|Flute 3 / Piccolo|Flute 2 (Piccolo)|Flute 3, doubling Piccolo|Flauta|Flauto 2 (anche Ottavino)|C Flute|Flute in C|flute1|FLUTE|01 Flute|Flute_legato|Solo Flute|Soloflöte|Флейта 1|Flutte|Transverse Flute|Flauti a 2|Flutes a3|Concert Flute",
  "alto-flute": "Alto Flute|Alto Flute in G|G Alto Flute|Altflöte|Flauto contralto|Flûte alto|A. Fl.",
  "alto-recorder": "Alto Recorder|Treble Recorder|Altblockflöte|Recorder (Alto)|Alto Recorder in F",
  recorder: "Recorder 1|Blockflöte|Flauto dolce|Flauti dolci|Flûte à bec",
  oboe: "Oboe|Oboe 2|Oboes|Oboi|Oboen|2 Hoboen|Hautbois|Hautbois 1|Ob.|Ob. I|Htb.|Oboe 2/English Horn|Oboé|Oboe 2 (Cor anglais)|Obo",
  "oboe-d-amore":
    "Oboe d’amore|Oboe d'amore 1|Oboi d'amore|Oboe d'Amore II|Hautbois d'amour|Oboe damore|Oboe d amore|A Oboe d'amore",
  "oboe-da-caccia": "Oboe da caccia|Oboi da caccia|Taille",
  "english-horn":
    "English Horn|Cor Anglais|Cors anglais|Corno inglese|Corni inglesi|Englischhorn|Englisch Horn|Engl. Horn|Eng. Hn.|E. Hn.|E.H.|C. ing.|English Horn in F|F English Horn|EnglishHorn|Cor anglais (Oboe 3)",
  "clarinet-in-b-flat":
    "Clarinet|Bb Clarinet|B♭ Clarinet 1|Clarinet in Bb|Clarinet in B♭ 2|Clarinet 1 in B-flat|Clarinet in B flat|Clarinet (B Flat) 1|Clarinets in Bb|Klarinette in B|2 Klarinetten in B|B-Klarinette|Klarinette (B)|Clarinetti in Si♭|Clarinetto in Sib|Clarinette en Si b|Clarinettes en si bémol|Clarinetti in B.|Cl. in Bb|Clar. 1|Klar.|Clarinete|Clarinett|Bb Cl.|1st Bb Clarinet|B Clarinet|Clarinet Bb",
  "clarinet-in-a":
    "A Clarinet 1|Clarinet in A|2 Clarinets in A|Clarinetti in La|Clarinette en La|Klarinette in A|Clarinet (A)|Cl. (A)|A-Klarinette",
  "clarinet-in-c": "C Clarinet 1|Clarinetti in Do|Clarinette en Ut|Klarinette in C",
  "clarinet-in-e-flat":
    "Eb Clarinet|E♭ Clarinet|Es-Klarinette|Klarinette in Es|Clarinetto piccolo in Mib|Petite Clarinette en Mi♭|Piccolo Clarinet in Eb|Eb Soprano Clarinet",
  "bass-clarinet":
    "Bass Clarinet|Bb Bass Clarinet|Bass Clarinet in B♭|Bassklarinette|Baßklarinette in B|Bass-Klarinette|Clarinetto basso|Clarinette basse|Clarone|B. Cl.|Bass Cl.|Bs. Cl.|BassClarinet|Clarinete bajo",
  "bass-clarinet-in-a": "A Bass Clarinet|Bass Clarinet in A|Bassklarinette in A",
  "alto-clarinet": "Alto Clarinet|Eb Alto Clarinet|Altklarinette",
  "contrabass-clarinet": "Contrabass Clarinet|Bb Contrabass Clarinet|Kontrabassklarinette|Contra Bass Clarinet",
  "basset-horn": "Basset Horn|F Basset Horn 1|Corni di bassetto|Bassetthorn|Bassetthörner in F",
  bassoon:
    "Bassoon|Bassoons|Bassoon 1|Fagotti|Fagotto II|Fagott|2 Fagotte|Bassons|Bsn.|Fag.|Fg.|Basoon|Bassoon 3/Contrabassoon|Fagot|Bassono",
  contrabassoon:
    "Contrabassoon|Contra Bassoon|Contra-bassoon|Double Bassoon|Kontrafagott|Contrafagotto|Controfagotto|Contrebasson|Contre-Basson|Cbsn.|C. Fag.|Contrafagott|Kontra-Fagott",
  "soprano-saxophone": "Soprano Sax|Soprano Saxophone|Sopransax|Sax soprano|Sop. Sax.",
  "alto-saxophone":
    "Alto Sax|Alto Sax. 1|Eb Alto Saxophone|Alto Saxophone in E♭|Altsaxophon|Altsax|Sax alto|Saxophone|A. Sax.|Sassofono contralto|Saxofón alto|AltoSax",
  "tenor-saxophone": "Tenor Sax|Bb Tenor Saxophone|Tenorsaxophon|Sax ténor|T. Sax.|Saxophone (Tenor)|Ten Sax",
  "baritone-saxophone": "Baritone Sax|Bari Sax|Bari. Sax.|Eb Baritone Saxophone|Baritonsaxophon|Sax baryton",
  horn: "Horn|Horns|Horn 1|F Horn 3|Horn in F|Horns in F 1, 2|French Horn|French Horns|Corni|Corno I|4 Corni in Fa|Hörner|4 Hörner in F|Hoerner|Cors|Cor en Fa|Cors chromatiques en Fa|Hn.|Hn 1-2|Cor.|Waldhorn|Trompa|FrenchHorn|Corno da caccia|Natural Horn|Horn (F)|Fr. Horn",
  "horn-in-e-flat": "Eb Horn 1|Horn in E♭|Corni in Es|Corni in Es.|Corno in Mi♭|Cors en mi bémol|Hörner in Es",
  "horn-in-e": "E Horn 1|Corni in E|Corni in Mi",
  "horn-in-d": "D Horn 2|Corni in Re|Cors en Ré|Corni in D.",
  "horn-in-c": "C Horn 1|Corni in C|Cors en Ut|C (basso) Horn 1",
  "horn-in-b-flat": "Bb (alto) Horn 1|Horn in B♭ alto|Corni in B alto",
  "horn-in-b-flat-basso": "Bb (basso) Horn 1|Corni in B basso|Horn in B♭ basso|Hörner in B tief|Bb Basso Horn 3",
  "horn-in-b": "Hörner in H|H Horn",
  "horn-in-a-flat": "Ab Horn 1|Corni in As",
  "horn-in-f-sharp": "F# Horn|Horn in Fis|Horn in F sharp",
  "horn-in-d-flat": "Db Horn 1|Horn in Des",
  "wagner-tuba": "Wagner Tuba|Wagnertuben|F Wagner Tuba 3",
  "trumpet-in-b-flat":
    "Trumpet|Trumpets|Bb Trumpet 1|Trumpet in B♭|Trompete in B|Trompeten|Trompettes|Tromba|Trombe|Tpt.|Tpts|Trp. 1|Trompeta|Trumpt|Clarini",
  "trumpet-in-c": "C Trumpet 1|Trumpets in C|Trombe in Do|Trompettes en Ut|Clarini in C",
  "trumpet-in-d": "D Trumpet 2|Tromba in D|Ventiltrompete in D|Barock Trompete in D|Clarino I in D",
  "piccolo-trumpet": "Piccolo Trumpet|Piccolo Trumpet in Bb|Picc. Tpt.|Piccolotrompete",
  "bass-trumpet": "Bass Trumpet|Basstrompete|Tromba bassa",
  cornet: "Cornet|Bb Cornet 1|Cornets à pistons|Solo Cornet|Repiano Cornet|Kornett|Pistons",
  "cornet-in-a": "A Cornet 1|Cornet in A|Cornets à pistons en La",
  flugelhorn: "Flugelhorn|Flügelhorn|Flugel|Flugel Horn|Flicorno",
  "tenor-horn": "Tenor Horn|Eb Tenor Horn|Alto Horn|Eb Alto Horn|Althorn",
  trombone:
    "Trombone|Trombones|Trombone 3|Trombone 2 / Bass Trombone|Tromboni|3 Tromboni|Posaune|Posaunen|Pos.|Tbn.|Trb.|Trbn. 1|Trombón|Trombome",
  "alto-trombone": "Alto Trombone|Trombone alto|Altposaune|Alt-Posaune|Trombone (Alto)",
  "tenor-trombone": "Tenor Trombone|Trombone tenore|Tenorposaune|Tenor Trombone 2|Tromboni tenori|Ten. Tbn.",
  "bass-trombone":
    "Bass Trombone|Trombone basso|Bassposaune|Baßposaune|B. Tbn.|Bass Tbn|Trombone III (basso)|Trombone basse",
  euphonium: "Euphonium|Euph.|Tenor Tuba|Eufonio",
  tuba: "Tuba|Bass Tuba|Basstuba|Baß-Tuba|Tuba in F|Contrabass Tuba|Kontrabasstuba|Tba.|Tuba (unspecified)|Tubas|Eb Bass|Bb Bass|Tuba bassa",
  ophicleide: "Ophicleide|Ophicléide|Oficleide|Bass Ophicleide|C Ophicleide",
  timpani:
    "Timpani|C, G Timpani|D, A Timpani|Eb, Bb Timpani|Timpani in C.G.|Timpani in D, A|Pauken|Pauke|Pauken in Es, B|Timp.|Pk.|Tympani|Timpany|Kettledrums|Timbales|Timpano|3 Timpani|Timpani 2",
  percussion: "Percussion|Percussion 1|Perc.|Schlagzeug|Percussioni|Schlagwerk",
  "drum-set": "Drum Set|Drumset|Drums|Drum Kit",
  triangle: "Triangle|Triangolo|Triangel|Trgl.",
  cymbals: "Cymbals|Cymbal|Piatti|Becken|Cymbales|Crash Cymbals",
  "bass-drum":
    "Bass Drum|Gran Cassa|Grancassa|Große Trommel|Grosse Caisse|Concert Bass Drum|Gr. Tr.|Bass Drum & Cymbals|Gran Cassa e Piatti",
  "snare-drum": "Snare Drum|Side Drum|Kleine Trommel|Caisse claire|Tamburo militare|Concert Snare Drum|Military Drum",
  tambourine: "Tambourine|Tamburino|Tambour de Basque|Tamburin",
  "tam-tam": "Tam-tam|Tamtam|Tam Tam",
  glockenspiel: "Glockenspiel|Glock.|Campanelli|Jeu de timbres|Orchestral Bells",
  "tubular-bells": "Tubular Bells|Chimes|Campane|Glocken|Tiefe Glocken",
  xylophone: "Xylophone|Xilofono|Xylophon|Xyl.",
  harp: "Harp|Harps|Harp 1|Arpa|Arpe|Harfe|2 Harfen|Harpe|Hp.|Harp RH",
  celesta: "Celesta|Céleste|Celeste",
  piano:
    "Piano|Pianoforte|Klavier|Pno.|Grand Piano|Acoustic Grand Piano|Piano right|[Piano] (a)|Piano 1|Solo Piano|Piano (reduction)",
  harpsichord: "Harpsichord|Cembalo|Clavecin|Clavicembalo|Cembalo concertato",
  organ: "Organ|Organo|Orgel|Orgue|Pipe Organ|Orgel ad lib.|Organo e Continuo",
  continuo: "Continuo|Basso continuo|B.c.|Basse continue",
  guitar: "Guitar|Gitarre|Chitarra|Classical Guitar|Gtr.|Guitar 2",
  "electric-guitar": "Electric Guitar|E-Gitarre|Elec. Guitar|Lead Guitar",
  "bass-guitar": "Bass Guitar|Electric Bass|E-Bass|5-string Electric Bass|Electric Bass (finger)",
  voice: "Voice|Vocals|Singstimme|Voix|Lead Vocal|Gesang",
  soprano:
    "Soprano|Soprano 1|Soprano solo|Sopran|Soprani|Sopranos|S.|Sop.|Chorus Soprano|Soprano (Chorus)|Choir Soprano 2",
  "mezzo-soprano": "Mezzo-soprano|Mezzo Soprano|Mezzosopran",
  alto: "Alto|Alto solo|Alt|Contralto|Contralti|Choir Alto|Altsolo",
  tenor: "Tenor|Tenore|Tenori|Tenöre|Ténors|Tenor 2|Chor Tenor|Tenor I Coro II",
  baritone: "Baritone solo|Bariton|Baritono",
  violin:
    "Violin|Violin 1|Violin II|Violins|Violins I|1st Violins|First Violins|Violini I|Violino II|Violino primo|Violine 1|1. Violine|Violinen|Erste Violinen|Violons|1ers Violons|2ds Violons|Vln.|Vln. I|Vl. 2|Vn 1|Viol. I|V. I|Violin 1 div(2)|Violin 1 solo|Solo Violin|Solovioline|Principal Violin|Violino principale|Violins (section)|Violín|Geige|Vioiln 2|ViolinI|Vlns 1 pizz|Скрипки I|Violino I ripieno|Violini unisoni",
  viola:
    "Viola|Violas|Viole|Viola 2|Bratsche|Bratschen|Violen|Vla.|Vle.|Va.|Viola div.|Solo Viola|Violas (section)|Viola da braccio 1|Viola I",
  "viola-da-gamba": "Viola da gamba|Viola da Gamba 2|Viole da gamba|Gambe|Bass Viol",
  cello:
    "Violoncello|Cello|Celli|Cellos|Violoncelli|Violoncellos|Violoncelles|Violoncell|Vc.|Vlc.|Vcl.|Violonchelo|Violincello|Violoncello e Basso|Violoncello & Contrabass|Cello ad lib.|Violoncello 3|'Cello|Solocello|Violonc.|Cellos and Basses",
  violone: "Violone|Violone grosso",
  contrabass:
    "Contrabass|Contrabasses|Double Bass|Double Basses|Doublebass|Double-bass|Contrabassi|Contrabbasso|Contrabasso|Kontrabass|Kontrabaß|Kontrabässe|Contrebasses|Contre-Basses|Cb.|Kb.|Db.|D.B.|String Bass|Contra Bass|Contrabajo|Contrabass 2|Upright Bass",
};
