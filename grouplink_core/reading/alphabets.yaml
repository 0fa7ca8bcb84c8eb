# What tells one code page from another: the letters of the languages that are written in it.
#
# pages:   each page's rarity and languages. A rarity of 1 makes it e times less likely.
# letters: each letter's rough share of all letters, per thousand, and then where it stands, if it
#          keeps to a place. `_` is the letter, V a vowel, C a consonant, ^ and $ a word's ends.
# ranked:  an alphabet of its own, from its commonest letter down.
# common:  the bytes that start the common characters of a large script, and their share of a text.
# lacks:   plain letters that the language does without.

pages:
  cp1252: [0, french, german, spanish, portuguese, italian, catalan, dutch, danish, swedish,
           finnish, icelandic, estonian, irish, albanian]
  cp1250: [3, polish, czech, slovak, hungarian, croatian, romanian]
  cp1254: [3, turkish]
  cp1257: [5, lithuanian, latvian, estonian]
  cp1251: [2, cyrillic]
  cp1253: [3, greek]
  cp1255: [3, hebrew]
  cp1256: [3, arabic, french]
  cp874: [3, thai]
  cp932: [2, japanese]
  gbk: [2, simplified]
  cp949: [2, korean]
  cp950: [3, traditional]
  iso8859-2: [5, polish, czech, slovak, croatian]
  koi8-r: [7, cyrillic]
  cp866: [6, cyrillic]
  cp850: [6, french, german, spanish, portuguese, danish, swedish]
  mac-roman: [6, french, german, spanish, portuguese, danish, swedish]

french:
  lacks: kw
  letters:
    é: 20
    è: 4 [a-zé]_C+(e|è|é)|[a-z]_s$|^_(re|me|s)$|^[ld]?_ve
    ê: 1 _[tmcvnlpq]
    à: 2 ^(l|voil|del|déj)?_$
    â: 1 _C
    ç: 1 _[aou]
    ô: 1 _C
    î: 0.5 _[tnlmc]
    û: 0.3 _[trlcnm]|o_
    ù: 0.1 o_$
    ë: 0.3 V_
    ï: 0.3 V_
    œ: 0.3 _[ui]
german:
  letters: {ä: 6, ö: 5, ü: 8, ß: 4 V_, é: 0.5}
spanish:
  letters: {á: 5, é: 4, í: 7, ó: 8, ú: 2, ñ: 3 V_V|^_V, ü: 0.1 g_}
portuguese:
  lacks: kwy
  letters:
    á: 5
    é: 4
    í: 3
    ó: 3
    ú: 1
    ã: 8 _[oe]|[hçmlpnr]_s?$
    õ: 1 _e
    ç: 6 _[aouãõáúó]
    â: 1 _[nm]
    ê: 2 _([nms]|$)
    ô: 1 _([nm]|$)
    à: 0.3 ^_s?$
italian:
  rarity: 1
  lacks: jkwy
  letters: {à: 2 _$, è: "1 (^|ff|[cnrstmdlp])_$", é: 0.3 _$, ì: 0.5 _$, ò: 0.5 C_$|i_$, ù: 0.5 _$}
catalan:
  rarity: 2
  lacks: kwz
  letters: {à: 4, è: "3 [a-z]_", é: 3, í: 3, ò: 2 _C|_$, ó: 4, ú: 1, ç: "1 V_|[nrl]_", ï: 0.5 V_, ü: 0.3}
dutch:
  rarity: 1
  letters: {é: 1, ë: 1 V_, ï: 0.3 V_, â: 0.1, ê: 0.05, û: 0.05}
danish:
  rarity: 1
  lacks: qwxz
  letters: {æ: "6 (^|C)_([a-z]|$)", ø: "10 _[a-z]|[srbnj]_$|^_$", å: 8, é: 1}
swedish:
  rarity: 1
  letters: {å: 13, ä: 18, ö: 13, é: 0.3}
finnish:
  rarity: 1
  letters: {ä: 35, ö: 5, å: 0.1}
icelandic:
  rarity: 5
  lacks: cqwz
  letters:
    {á: 18, é: 6, í: 15, ó: 10, ú: 6, ý: "2 _[a-zð]", ö: 8, æ: 8, ø: 1, ð: "35 [aeiouyáéíóúýöæørfg]_",
     þ: "12 _[aeiouyáéíóúýöærjv]"}
estonian:
  rarity: 3
  lacks: cfqwxyz
  letters: {ä: 12, õ: "12 ^[^aeiouy]?_[a-z]", ü: 8, ö: 3, š: 0.2, ž: 0.1}
irish:
  rarity: 5
  letters: {á: 18, é: 12, í: 18, ó: 9, ú: 9, à: 2, ò: 1 _., ù: 1 _., ì: 1 _.}
albanian:
  rarity: 7
  letters: {ë: 70, ç: 2}

polish:
  lacks: qvx
  letters: {ą: 10 C_, ć: "3 V_|[śźr]_", ę: 10 C_|i_, ł: 20, ń: 3 V_(C|$), ó: 9, ś: 7, ź: 1, ż: 8}
czech:
  lacks: qwx
  letters:
    {á: 22, č: "9 V_|_V|[rln]_|^_", ď: 0.3, é: 11, ě: "15 [bdfmnptv]_", í: 30, ň: 1, ó: 0.3, ř: 12 V_|_V, š: 9, ť: 0.4, ú: 1,
     ů: 5 C_, ý: 10 C_, ž: 9}
slovak:
  rarity: 1
  lacks: qwx
  letters:
    {á: 20, ä: 1, č: "11 V_|_V|[rln]_|^_", ď: 2, é: 8, í: 11, ĺ: 0.1, ľ: 4, ň: 2, ó: 1, ô: 2, ŕ: 0.1, š: 10, ť: 5, ú: 8,
     ý: 11 C_, ž: 8}
hungarian:
  lacks: qwx
  letters: {á: 34, é: 33, í: 5, ó: 9, ö: 10, ő: 9, ú: 3, ü: 6, ű: 2}
croatian:
  lacks: qwxy
  letters: {č: "10 V_|_V|r_|^_", ć: 7 V_|_V, đ: 2, š: 9, ž: 6}
romanian:
  lacks: kqwy
  letters: {ă: 25 C_|u_, â: "6 _C|_[iu]", î: "8 ^(re|ne)?_", ş: 12, ţ: 10}
turkish:
  lacks: qwx
  letters: {ç: 12, ğ: 11 V_, ı: 45 C_|^_, İ: 20, ö: 8, ş: 17, ü: 18, â: 0.3}
lithuanian:
  lacks: qwx
  letters: {ą: 6 C_|i_, č: 5, ę: 2 C_, ė: 17 C_, į: 6, š: 13, ų: "13 _(s?$|j)", ū: 5, ž: 8}
latvian:
  lacks: qwxy
  letters: {ā: 38 C_|^_, č: 1, ē: 16, ģ: 1, ī: 18, ķ: 2, ļ: 4, ņ: 4, š: 12, ū: 4, ž: 3}

cyrillic:
  ranked: оаеинтрслвкмпдуяыгзбіьчйхжшюцъщэфјїєёљњћђўґџ
  letters: {ь: 15 ._, ы: 15 ._, й: "12 [аеиоуыіяю]_|_[оа]", ъ: 5 ._}
greek:
  ranked: αοιετνρσκπμηλυςίόάέγδωήχθύφβώξζψϊϋΐ
  letters: {ς: 40 ._$}
hebrew:
  ranked: יוהלרמתבאשנעקדחפסכגטצז
  letters: {ם: 25 ._$, ן: 12 ._$, ך: 4 ._$, ף: 2 ._$, ץ: 2 ._$}
arabic:
  ranked: اليمورنبتعدسهفكحقجأشصطخزإضغثئذءظآؤپگکچژ
  letters: {ة: 30 ._$, ى: 6 ._$}
thai:
  ranked: านรอเก่ง้มัยวลดิทสตีบะคปหพแจชขุใ์ไโืู็ึศำซถผธณภษญฟฐฮฉ๊ฝฎฏฒฑฤฬฆ๋ๆฯ
japanese:
  common: {82-83: 0.5, 81-81: 0.05, 88-98: 0.45}
simplified:
  common: {a1-a3: 0.02, b0-d7: 0.97}
korean:
  common: {a1-a3: 0.02, b0-c8: 0.97}
traditional:
  common: {a1-a2: 0.02, a4-c6: 0.97}
