/** @param {string[]} names */
export const quoted = (names = []) => `「${names.slice(0, 8).join("」「")}」`;

const toDegrees = "QGIS などで、座標系を JGD2011（EPSG:6668）か WGS 84（EPSG:4326）にして保存し直してください。";

/** @type {typeof import("./problems-en.js").reasons} */
export const reasons = {
  unreachable: () => "サーバーが応答しません。",
  tilesFailed: () => "画像を読み込めないため、地図を「データなし」の色で覆っています。",
  sketchFailed: () => "地図の画像を読み込めないため、報告書を作成できません。",
  gsiFailed: () => "地理院タイルを読み込めません。インターネット接続を確認するか、メニューで地理院地図をオフにしてください。",
  noMap: () => "地図を描画できません。WebGL 2 に対応したブラウザーが必要です。",
  pageError: () => "ページでエラーが起きました。再読み込みしてください。",
  readKey: () => "閲覧キーが必要です。ページを再読み込みして、キーを入力してください。",
  viewTooLarge: () => "表示範囲が広すぎて保存できません。地図を拡大してから保存してください。",

  empty: () => "ファイルが空です。内容を確認して、保存し直してください。",
  noRows: () => "見出しの行だけで、地点の行がありません。地点を入力してください。",
  noPlaces: () => "位置のある地点が含まれていません。緯度・経度の列か図形があるファイルを選んでください。",
  noPositionColumns: ({ columns }) => `位置の列がありません${columns?.length ? `（見つかった列：${quoted(columns)}）` : ""}。` +
    "「緯度」と「経度」、または「メッシュコード」の列を加えてください。住所だけでは開けません。",
  ambiguousColumns: ({ columns }) => `位置の列の候補が複数あります（${quoted(columns)}）。使わない列を削除するか、名前を変えてください。`,
  badRows: ({ line, value, count }) => `${count > 1 ? `${count}行で` : ""}位置を読み取れません` +
    `${line ? `（${line}行目${value ? `の「${value}」` : ""}など）` : ""}。35.6811 や 35度40分52秒 のように書いてください。`,
  projected: ({ crs }) => (crs
    ? `この座標系（${crs}）には対応していません。${toDegrees}`
    : "座標が緯度・経度ではなく、メートル単位のようです。平面直角座標系の系を選ぶか、緯度・経度で保存し直してください。"),
  tokyoDatum: () => "座標が旧日本測地系のため、そのままでは約 450 m ずれます。世界測地系に変換できます。",
  swappedAxes: () => "緯度と経度が逆です。入れ替えて保存し直してください。",
  notText: () => "文字コードを読み取れません。UTF-8 で保存し直してください。",
  notJson: ({ line }) => `JSON の書式が正しくありません${line ? `（${line}行目）` : ""}。元のソフトから書き出し直してください。`,
  badGeometry: () => "図形を読み取れません。元のソフトから書き出し直してください。",
  unsupportedFormat: ({ format }) => `この形式${format ? `（${format}）` : ""}には対応していません。` +
    "CSV、Excel、シェープファイル、KML、GeoJSON のいずれかで保存してください。",
  damagedFile: () => "ファイルが壊れているか、途中で切れています。保存し直すか、入手し直してください。",
  missingPart: ({ part }) => `シェープファイルの ${part} がありません。同じ名前の .shp、.shx、.dbf、.prj をまとめて選んでください。`,
  encrypted: () => "パスワードで保護されています。保護を解除して保存し直してください。",
  unknownSheet: ({ sheets }) => `そのシートはありません（あるのは${quoted(sheets)}）。ファイルを開き直してください。`,
  pastLimit: () => "地点や頂点の数が上限を超えています。ファイルを分けるか、形状を簡略化してください。",

  badWatchId: () => "名前を、半角の英数字と「-」「_」「.」の 64 文字以内で入力してください。",
  watchExists: () => "同じ名前の監視がすでにあります。別の名前にするか、その監視を編集してください。",
  noSections: () => "区間のファイルを選んでください。",
  stageNames: () => "各段階に、それぞれ異なる名前を付けてください。",
  columnsRenamed: ({ columns }) => `保存済みの段階が使っている列${quoted(columns)}が、新しいファイルにありません。` +
    "新しい段階を保存するまでは、その列も残してください。",
  noAddress: () => "通知の送信先を入力してください。",

  notGrib: () => "GRIB2 のデータが含まれていません。気象庁のファイルをそのまま選んでください。",
  unsupportedWrapper: () => "対応していない圧縮形式です。展開して、中のファイルを選んでください。",
  otherProduct: () => "このサーバーが扱わないプロダクトです。",
  strayBytes: () => "GRIB2 ではない部分があり、読み飛ばしました。",
  laterVersionStored: () => "同じ時刻の、より新しい版が保存されています。",
};

/** @type {Record<string, string>} What each of the API's problem codes means, for a problem whose reason has no text above. */
export const codes = {
  invalidParameter: "指定した値が正しくありません。",
  invalidBody: "ファイルの内容を読み取れません。元のソフトから保存し直してください。",
  unauthorized: "書き込みキーがないか、違います。",
  unknownRoute: "サーバーにその機能がありません。ページを再読み込みしてください。",
  unknownProduct: "そのプロダクトはありません。",
  frameNotFound: "その時刻のデータはありません。",
  methodNotAllowed: "サーバーがその操作を受け付けません。",
  frameConflict: "同じ時刻に、内容の異なるデータがすでに保存されています。上書きするには「置き換える」を押してください。",
  uploadTooLarge: "アップロードが上限を超えています。分けて送ってください。",
  damagedMessage: "ファイルが壊れているか、途中で切れています。入手し直してください。",
  futureFrame: "データの時刻が、サーバーの時計より1時間以上先です。サーバーの時計を確認してください。",
  nothingUsable: "このサーバーで扱えるデータが含まれていません。気象庁のレーダーのファイルを選んでください。",
  outsideGrid: "指定した範囲は格子の外です。日本付近を指定してください。",
  overloaded: "サーバーが混み合っています。しばらくしてからやり直してください。",
  bodyTooLarge: "ファイルが大きすぎます。分割するか、形状を簡略化してください。",
  queryTooLarge: "処理できる量を超えています。範囲や期間を狭めるか、しきい値を上げてください。",
  unusableGeometry: "この図形は使えません。座標が経度・緯度の順で、度単位になっているか確認してください。",
  tablesDisagree: "期間内に階級表の異なるデータがあり、まとめられません。期間を変えてください。",
  queryTimedOut: "時間内に処理が終わりませんでした。範囲や期間を狭めてください。",
  expiredFrame: "サーバーの保存期間より古いデータです。",
  internalError: "サーバーの内部でエラーが起きました。原因はサーバーのログにあります。",
  archiveDamaged: "保存されているデータが壊れています。",
  archiveUnavailable: "データベースが応答しません。",
  diskFull: "サーバーのディスクに空きがありません。",
  watchNotFound: "その監視設定はありません。",
  unusableUrl: "その通知先は使えません。URL や宛先を確認してください。メールには、サーバーの設定（JmaVil:Smtp）も必要です。",
};
