<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented records: a book, a serial and a sound recording. -->
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>00000nam a2200000 i 4500</leader>
    <controlfield tag="001">book</controlfield>
    <controlfield tag="008">240105s2021    enka     b    001 0 eng d</controlfield>
    <datafield tag="020" ind1=" " ind2=" ">
      <subfield code="a">9780306406157</subfield>
      <subfield code="q">hardback</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Quill, Odile,</subfield>
      <subfield code="d">1968-</subfield>
      <subfield code="e">author.</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="4">
      <subfield code="a">The marsh lanterns :</subfield>
      <subfield code="b">a history of fen lights /</subfield>
      <subfield code="c">Odile Quill ; drawings by Tam Reed.</subfield>
    </datafield>
    <datafield tag="246" ind1="3" ind2=" ">
      <subfield code="a">Fen lights</subfield>
    </datafield>
    <datafield tag="250" ind1=" " ind2=" ">
      <subfield code="a">Second edition.</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">Ely :</subfield>
      <subfield code="b">Sedge Press,</subfield>
      <subfield code="c">2021.</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="3">
      <subfield code="a">Norwich :</subfield>
      <subfield code="b">Wherry Print,</subfield>
      <subfield code="c">2020.</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">xii, 240 pages :</subfield>
      <subfield code="b">illustrations ;</subfield>
      <subfield code="c">24 cm</subfield>
    </datafield>
    <datafield tag="336" ind1=" " ind2=" ">
      <subfield code="a">text</subfield>
      <subfield code="b">txt</subfield>
      <subfield code="2">rdacontent</subfield>
    </datafield>
    <datafield tag="337" ind1=" " ind2=" ">
      <subfield code="a">unmediated</subfield>
      <subfield code="b">n</subfield>
      <subfield code="2">rdamedia</subfield>
    </datafield>
    <datafield tag="338" ind1=" " ind2=" ">
      <subfield code="a">volume</subfield>
      <subfield code="b">nc</subfield>
      <subfield code="2">rdacarrier</subfield>
    </datafield>
    <datafield tag="490" ind1="1" ind2=" ">
      <subfield code="a">Fenland studies ;</subfield>
      <subfield code="v">7</subfield>
    </datafield>
    <datafield tag="504" ind1=" " ind2=" ">
      <subfield code="a">Includes bibliographical references.</subfield>
    </datafield>
    <datafield tag="505" ind1="0" ind2=" ">
      <subfield code="a">Reeds -- Lamps -- Tales.</subfield>
    </datafield>
    <datafield tag="546" ind1=" " ind2=" ">
      <subfield code="a">In English, with a glossary of fen words.</subfield>
    </datafield>
    <datafield tag="700" ind1="1" ind2=" ">
      <subfield code="a">Reed, Tam,</subfield>
      <subfield code="e">illustrator.</subfield>
    </datafield>
    <datafield tag="776" ind1="0" ind2="8">
      <subfield code="i">Online version:</subfield>
      <subfield code="t">Marsh lanterns</subfield>
    </datafield>
    <datafield tag="800" ind1="1" ind2=" ">
      <subfield code="a">Quill, Odile,</subfield>
      <subfield code="d">1968-</subfield>
      <subfield code="t">Fenland studies ;</subfield>
      <subfield code="v">7.</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nas a2200000 i 4500</leader>
    <controlfield tag="001">serial</controlfield>
    <controlfield tag="008">240105c19989999gw qr p       0   a0ger d</controlfield>
    <datafield tag="022" ind1=" " ind2=" ">
      <subfield code="a">0317-8471</subfield>
    </datafield>
    <datafield tag="110" ind1="2" ind2=" ">
      <subfield code="a">Verein der Deichfreunde.</subfield>
    </datafield>
    <datafield tag="245" ind1="1" ind2="3">
      <subfield code="a">De Deichbote /</subfield>
      <subfield code="c">Verein der Deichfreunde.</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">Husum :</subfield>
      <subfield code="b">Koogverlag,</subfield>
      <subfield code="c">1998-</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">volumes ;</subfield>
      <subfield code="c">30 cm</subfield>
    </datafield>
    <datafield tag="310" ind1=" " ind2=" ">
      <subfield code="a">Quarterly</subfield>
    </datafield>
    <datafield tag="336" ind1=" " ind2=" ">
      <subfield code="a">text</subfield>
      <subfield code="b">txt</subfield>
      <subfield code="2">rdacontent</subfield>
    </datafield>
    <datafield tag="337" ind1=" " ind2=" ">
      <subfield code="a">unmediated</subfield>
      <subfield code="b">n</subfield>
      <subfield code="2">rdamedia</subfield>
    </datafield>
    <datafield tag="338" ind1=" " ind2=" ">
      <subfield code="a">volume</subfield>
      <subfield code="b">nc</subfield>
      <subfield code="2">rdacarrier</subfield>
    </datafield>
    <datafield tag="780" ind1="0" ind2="0">
      <subfield code="t">Sielblatt</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000njm a2200000 i 4500</leader>
    <controlfield tag="001">recording</controlfield>
    <controlfield tag="008">240105s2015    fr sgnn           n fre d</controlfield>
    <datafield tag="245" ind1="0" ind2="0">
      <subfield code="a">Chansons du marais /</subfield>
      <subfield code="c">Ensemble Roseau.</subfield>
    </datafield>
    <datafield tag="264" ind1=" " ind2="1">
      <subfield code="a">Niort :</subfield>
      <subfield code="b">Disques Héron,</subfield>
      <subfield code="c">[2015]</subfield>
    </datafield>
    <datafield tag="300" ind1=" " ind2=" ">
      <subfield code="a">1 audio disc :</subfield>
      <subfield code="b">digital ;</subfield>
      <subfield code="c">12 cm</subfield>
    </datafield>
    <datafield tag="336" ind1=" " ind2=" ">
      <subfield code="a">performed music</subfield>
      <subfield code="b">prm</subfield>
      <subfield code="2">rdacontent</subfield>
    </datafield>
    <datafield tag="337" ind1=" " ind2=" ">
      <subfield code="a">audio</subfield>
      <subfield code="b">s</subfield>
      <subfield code="2">rdamedia</subfield>
    </datafield>
    <datafield tag="338" ind1=" " ind2=" ">
      <subfield code="a">audio disc</subfield>
      <subfield code="b">sd</subfield>
      <subfield code="2">rdacarrier</subfield>
    </datafield>
    <datafield tag="710" ind1="2" ind2=" ">
      <subfield code="a">Ensemble Roseau,</subfield>
      <subfield code="e">performer.</subfield>
    </datafield>
  </record>
</collection>
