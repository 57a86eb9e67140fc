import { strToU8, zipSync } from 'fflate';

/** An xlsx file of one sheet, from the XML of its rows. Style 1 is a date and time, and style 2 is money. */
export function workbook(rows: string, { shared = '', from1904 = false } = {}) {
  const parts = {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${from1904}"/><sheets><sheet name="A" r:id="r1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': '<Relationships><Relationship Id="r1" Target="/xl/a.xml"/></Relationships>',
    'xl/styles.xml':
      '<styleSheet><numFmt numFmtId="164" formatCode="[Red]0.00&quot; USD&quot;"/>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    'xl/sharedStrings.xml': `<sst>${shared}</sst>`,
    'xl/a.xml': `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
