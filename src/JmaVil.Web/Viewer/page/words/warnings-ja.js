import { quoted } from "./problems-ja.js";

/** @type {typeof import("./warnings-en.js").warnings} */
export const warnings = {
  movedFromTokyoDatum: ({ files }) => `${files?.length ? `${quoted(files)}を` : ""}旧日本測地系から変換しました。離島では数百 m ずれることがあります。`,
  tokyoDatumInNote: ({ note }) => `「${note}」と書かれています。旧日本測地系の座標であれば、約 450 m ずれて表示されています。`,
  unknownDatumCodes: ({ column, codes }) => `列「${column}」の測地系コード${quoted(codes)}を解釈できません。` +
    "旧日本測地系の座標であれば、約 450 m ずれて表示されています。",
  assumedDegrees: () => "座標系の指定が確認できないため、値から緯度・経度（度）と判断して読み込みました。",
  northingColumn: ({ column }) => `測量の慣例に従い、列「${column}」を南北方向の座標として読み込みました。`,
  outsideJapan: () => "位置が日本の外にあります。座標系を確認してください。",
  noPositions: ({ columns }) => `列${quoted(columns)}に位置のある行がありません。数式の場合は、Excel で開いて保存し直してください。`,
  wholeDegrees: () => "すべての位置が整数の度のため、100 km ほどずれているおそれがあります。",
  mixedAngleForms: () => "緯度と経度で見出しの形式が異なるため、一方が最大 100 km ずれているおそれがあります。",
  minutesInNote: ({ note }) => `「${note}」と書かれていますが、位置は十進の度として読み込みました。`,
  textAfterFence: ({ line }) => `${line}行目以降は読み込んでいません。`,
  otherSheets: ({ sheets }) => `シート${quoted(sheets)}にも位置がありますが、読み込んでいません。`,
  hiddenSheets: ({ sheets }) => `非表示のシート${quoted(sheets)}は読み込んでいません。`,
  hiddenSheetRead: ({ sheet }) => `読み込んだシート「${sheet}」は非表示のシートです。`,
  hiddenRows: ({ count, line }) => `非表示の ${count}行も読み込みました（${line}行目など）。`,
  networkLink: () => "ほかのファイルへのリンクは読み込んでいません。",
  addressesOnly: ({ count }) => `${count}件は住所だけで、位置がありません。`,
  unknownEncoding: ({ encoding }) => `.cpg の文字コード「${encoding}」に対応していないため、名称が文字化けしているおそれがあります。`,
  noDbf: () => "シェープファイルに .dbf がないため、地点に名称がありません。",
  shapefileCopies: ({ files }) => `zip 内の${quoted(files)}は、シェープファイルの複製のため読み込んでいません。`,
  filesWithoutPositions: ({ files }) => `zip 内の${quoted(files)}は、位置がないため読み込んでいません。`,
  unreadFiles: ({ files }) => `zip 内の${quoted(files)}は、読み取れない形式のため読み込んでいません。`,
  moreWarnings: () => "ほかにも注意があります。ファイルを分けて開くと確認できます。",
};
