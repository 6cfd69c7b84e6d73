/* The Unicode properties that \p{...} can name. The library's own lookup forgives spellings that
 * ECMAScript forbids, and lacks others, so the names are listed here. */
#include "languages/held.h"
#include "languages/js/text/char_sets.h"

#include <string.h>
#include <unicase.h>
#include <unictype.h>
#include <uninorm.h>

static bool is_ascii(ucs4_t c) {
    return c < 128;
}

static bool is_any(ucs4_t c) {
    return c <= RE_LAST_CODE_POINT;
}

static bool is_assigned(ucs4_t c) {
    return !uc_is_general_category_withtable(c, UC_CATEGORY_MASK_Cn);
}

static bool is_mirrored(ucs4_t c) {
    ucs4_t image;
    return uc_mirror_char(c, &image);
}

static bool changes_when_nfkc_casefolded(ucs4_t c) {
    if (uc_is_property_default_ignorable_code_point(c))
        return true;
    uint32_t folded[2 * UC_DECOMPOSITION_MAX_LENGTH];
    size_t length = sizeof folded / sizeof *folded;
    return !uc_is_general_category_withtable(c, UC_CATEGORY_MASK_Cs | UC_CATEGORY_MASK_Cn) &&
           u32_casefold(&c, 1, "", UNINORM_NFKC, folded, &length) && (length != 1 || *folded != c);
}

static const struct {
    const char *names;
    bool (*test)(ucs4_t);
} binary_properties[] = {
    {"ASCII", is_ascii},
    {"Any", is_any},
    {"Assigned", is_assigned},
    {"Bidi_Mirrored Bidi_M", is_mirrored},
    {"Changes_When_NFKC_Casefolded CWKCF", changes_when_nfkc_casefolded},
    {"ASCII_Hex_Digit AHex", uc_is_property_ascii_hex_digit},
    {"Alphabetic Alpha", uc_is_property_alphabetic},
    {"Bidi_Control Bidi_C", uc_is_property_bidi_control},
    {"Case_Ignorable CI", uc_is_property_case_ignorable},
    {"Cased", uc_is_property_cased},
    {"Changes_When_Casefolded CWCF", uc_is_property_changes_when_casefolded},
    {"Changes_When_Casemapped CWCM", uc_is_property_changes_when_casemapped},
    {"Changes_When_Lowercased CWL", uc_is_property_changes_when_lowercased},
    {"Changes_When_Titlecased CWT", uc_is_property_changes_when_titlecased},
    {"Changes_When_Uppercased CWU", uc_is_property_changes_when_uppercased},
    {"Dash", uc_is_property_dash},
    {"Default_Ignorable_Code_Point DI", uc_is_property_default_ignorable_code_point},
    {"Deprecated Dep", uc_is_property_deprecated},
    {"Diacritic Dia", uc_is_property_diacritic},
    {"Emoji", uc_is_property_emoji},
    {"Emoji_Component EComp", uc_is_property_emoji_component},
    {"Emoji_Modifier EMod", uc_is_property_emoji_modifier},
    {"Emoji_Modifier_Base EBase", uc_is_property_emoji_modifier_base},
    {"Emoji_Presentation EPres", uc_is_property_emoji_presentation},
    {"Extended_Pictographic ExtPict", uc_is_property_extended_pictographic},
    {"Extender Ext", uc_is_property_extender},
    {"Grapheme_Base Gr_Base", uc_is_property_grapheme_base},
    {"Grapheme_Extend Gr_Ext", uc_is_property_grapheme_extend},
    {"Hex_Digit Hex", uc_is_property_hex_digit},
    {"IDS_Binary_Operator IDSB", uc_is_property_ids_binary_operator},
    {"IDS_Trinary_Operator IDST", uc_is_property_ids_trinary_operator},
    {"ID_Continue IDC", uc_is_property_id_continue},
    {"ID_Start IDS", uc_is_property_id_start},
    {"Ideographic Ideo", uc_is_property_ideographic},
    {"Join_Control Join_C", uc_is_property_join_control},
    {"Logical_Order_Exception LOE", uc_is_property_logical_order_exception},
    {"Lowercase Lower", uc_is_property_lowercase},
    {"Math", uc_is_property_math},
    {"Noncharacter_Code_Point NChar", uc_is_property_not_a_character},
    {"Pattern_Syntax Pat_Syn", uc_is_property_pattern_syntax},
    {"Pattern_White_Space Pat_WS", uc_is_property_pattern_white_space},
    {"Quotation_Mark QMark", uc_is_property_quotation_mark},
    {"Radical", uc_is_property_radical},
    {"Regional_Indicator RI", uc_is_property_regional_indicator},
    {"Sentence_Terminal STerm", uc_is_property_sentence_terminal},
    {"Soft_Dotted SD", uc_is_property_soft_dotted},
    {"Terminal_Punctuation Term", uc_is_property_terminal_punctuation},
    {"Unified_Ideograph UIdeo", uc_is_property_unified_ideograph},
    {"Uppercase Upper", uc_is_property_uppercase},
    {"Variation_Selector VS", uc_is_property_variation_selector},
    {"White_Space WSpace space", uc_is_property_white_space},
    {"XID_Continue XIDC", uc_is_property_xid_continue},
    {"XID_Start XIDS", uc_is_property_xid_start},
};

static const struct {
    const char *names;
    uint32_t mask;
} categories[] = {
    {"L Letter", UC_CATEGORY_MASK_L},
    {"LC Cased_Letter", UC_CATEGORY_MASK_LC},
    {"Lu Uppercase_Letter", UC_CATEGORY_MASK_Lu},
    {"Ll Lowercase_Letter", UC_CATEGORY_MASK_Ll},
    {"Lt Titlecase_Letter", UC_CATEGORY_MASK_Lt},
    {"Lm Modifier_Letter", UC_CATEGORY_MASK_Lm},
    {"Lo Other_Letter", UC_CATEGORY_MASK_Lo},
    {"M Mark Combining_Mark", UC_CATEGORY_MASK_M},
    {"Mn Nonspacing_Mark", UC_CATEGORY_MASK_Mn},
    {"Mc Spacing_Mark", UC_CATEGORY_MASK_Mc},
    {"Me Enclosing_Mark", UC_CATEGORY_MASK_Me},
    {"N Number", UC_CATEGORY_MASK_N},
    {"Nd Decimal_Number digit", UC_CATEGORY_MASK_Nd},
    {"Nl Letter_Number", UC_CATEGORY_MASK_Nl},
    {"No Other_Number", UC_CATEGORY_MASK_No},
    {"P Punctuation punct", UC_CATEGORY_MASK_P},
    {"Pc Connector_Punctuation", UC_CATEGORY_MASK_Pc},
    {"Pd Dash_Punctuation", UC_CATEGORY_MASK_Pd},
    {"Ps Open_Punctuation", UC_CATEGORY_MASK_Ps},
    {"Pe Close_Punctuation", UC_CATEGORY_MASK_Pe},
    {"Pi Initial_Punctuation", UC_CATEGORY_MASK_Pi},
    {"Pf Final_Punctuation", UC_CATEGORY_MASK_Pf},
    {"Po Other_Punctuation", UC_CATEGORY_MASK_Po},
    {"S Symbol", UC_CATEGORY_MASK_S},
    {"Sm Math_Symbol", UC_CATEGORY_MASK_Sm},
    {"Sc Currency_Symbol", UC_CATEGORY_MASK_Sc},
    {"Sk Modifier_Symbol", UC_CATEGORY_MASK_Sk},
    {"So Other_Symbol", UC_CATEGORY_MASK_So},
    {"Z Separator", UC_CATEGORY_MASK_Z},
    {"Zs Space_Separator", UC_CATEGORY_MASK_Zs},
    {"Zl Line_Separator", UC_CATEGORY_MASK_Zl},
    {"Zp Paragraph_Separator", UC_CATEGORY_MASK_Zp},
    {"C Other", UC_CATEGORY_MASK_C},
    {"Cc Control cntrl", UC_CATEGORY_MASK_Cc},
    {"Cf Format", UC_CATEGORY_MASK_Cf},
    {"Cs Surrogate", UC_CATEGORY_MASK_Cs},
    {"Co Private_Use", UC_CATEGORY_MASK_Co},
    {"Cn Unassigned", UC_CATEGORY_MASK_Cn},
};

/* The short names of scripts, which are the codes of ISO 15924. */
static const char script_codes[] =
    "Adlm=Adlam Aghb=Caucasian_Albanian Arab=Arabic Armi=Imperial_Aramaic Armn=Armenian "
    "Avst=Avestan Bali=Balinese Bamu=Bamum Bass=Bassa_Vah Batk=Batak Beng=Bengali Bhks=Bhaiksuki "
    "Bopo=Bopomofo Brah=Brahmi Brai=Braille Bugi=Buginese Buhd=Buhid Cakm=Chakma "
    "Cans=Canadian_Aboriginal Cari=Carian Cher=Cherokee Chrs=Chorasmian Copt=Coptic Qaac=Coptic "
    "Cpmn=Cypro_Minoan Cprt=Cypriot Cyrl=Cyrillic Deva=Devanagari Diak=Dives_Akuru Dogr=Dogra "
    "Dsrt=Deseret Dupl=Duployan Egyp=Egyptian_Hieroglyphs Elba=Elbasan Elym=Elymaic Ethi=Ethiopic "
    "Geor=Georgian Glag=Glagolitic Gong=Gunjala_Gondi Gonm=Masaram_Gondi Goth=Gothic Gran=Grantha "
    "Grek=Greek Gujr=Gujarati Guru=Gurmukhi Hang=Hangul Hani=Han Hano=Hanunoo Hatr=Hatran "
    "Hebr=Hebrew Hira=Hiragana Hluw=Anatolian_Hieroglyphs Hmng=Pahawh_Hmong "
    "Hmnp=Nyiakeng_Puachue_Hmong Hung=Old_Hungarian Ital=Old_Italic Java=Javanese Kali=Kayah_Li "
    "Kana=Katakana Khar=Kharoshthi Khmr=Khmer Khoj=Khojki Kits=Khitan_Small_Script Knda=Kannada "
    "Kthi=Kaithi Lana=Tai_Tham Laoo=Lao Latn=Latin Lepc=Lepcha Limb=Limbu Lina=Linear_A "
    "Linb=Linear_B Lyci=Lycian Lydi=Lydian Mahj=Mahajani Maka=Makasar Mand=Mandaic "
    "Mani=Manichaean Marc=Marchen Medf=Medefaidrin Mend=Mende_Kikakui Merc=Meroitic_Cursive "
    "Mero=Meroitic_Hieroglyphs Mlym=Malayalam Mong=Mongolian Mroo=Mro Mtei=Meetei_Mayek "
    "Mult=Multani Mymr=Myanmar Nand=Nandinagari Narb=Old_North_Arabian Nbat=Nabataean Nkoo=Nko "
    "Nshu=Nushu Ogam=Ogham Olck=Ol_Chiki Orkh=Old_Turkic Orya=Oriya Osge=Osage Osma=Osmanya "
    "Ougr=Old_Uyghur Palm=Palmyrene Pauc=Pau_Cin_Hau Perm=Old_Permic Phag=Phags_Pa "
    "Phli=Inscriptional_Pahlavi Phlp=Psalter_Pahlavi Phnx=Phoenician Plrd=Miao "
    "Prti=Inscriptional_Parthian Rjng=Rejang Rohg=Hanifi_Rohingya Runr=Runic Samr=Samaritan "
    "Sarb=Old_South_Arabian Saur=Saurashtra Sgnw=SignWriting Shaw=Shavian Shrd=Sharada "
    "Sidd=Siddham Sind=Khudawadi Sinh=Sinhala Sogd=Sogdian Sogo=Old_Sogdian Sora=Sora_Sompeng "
    "Soyo=Soyombo Sund=Sundanese Sylo=Syloti_Nagri Syrc=Syriac Tagb=Tagbanwa Takr=Takri "
    "Tale=Tai_Le Talu=New_Tai_Lue Taml=Tamil Tang=Tangut Tavt=Tai_Viet Telu=Telugu Tfng=Tifinagh "
    "Tglg=Tagalog Thaa=Thaana Tibt=Tibetan Tirh=Tirhuta Tnsa=Tangsa Ugar=Ugaritic Vaii=Vai "
    "Vith=Vithkuqi Wara=Warang_Citi Wcho=Wancho Xpeo=Old_Persian Xsux=Cuneiform Yezi=Yezidi "
    "Yiii=Yi Zanb=Zanabazar_Square Zinh=Inherited Qaai=Inherited Zyyy=Common ";

/* One of the three is given. */
typedef struct {
    bool (*test)(ucs4_t);
    uint32_t categories;
    const uc_script_t *script;
    bool with_extensions; /* of the script */
} property;

struct re_kept_property {
    property which;
    size_t count;
    re_range ranges[];
};

/* In a list with spaces between its entries, the one that is `word`, or starts with `word=`. */
static const char *find_word(const char *list, const char *word) {
    size_t length = strlen(word);
    for (const char *at = list; length && (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == ' ') && strchr(" =", at[length]))
            return at;
    return NULL;
}

static const uc_script_t *find_script(const char *name) {
    const char *entry = find_word(script_codes, name);
    if (!entry)
        return uc_script_byname(name);
    char long_name[32] = {0};
    entry += strlen(name) + 1;
    return uc_script_byname(memcpy(long_name, entry, strcspn(entry, " ")));
}

static property find_property(const char *name, const char *value) {
    if (name && find_word("Script sc Script_Extensions scx", name))
        return (property){.script = find_script(value),
                          .with_extensions = find_word("Script_Extensions scx", name)};
    if (!name || find_word("General_Category gc", name))
        for (size_t i = 0; i < sizeof categories / sizeof *categories; i++)
            if (find_word(categories[i].names, value))
                return (property){.categories = categories[i].mask};
    for (size_t i = 0; !name && i < sizeof binary_properties / sizeof *binary_properties; i++)
        if (find_word(binary_properties[i].names, value))
            return (property){.test = binary_properties[i].test};
    return (property){0};
}

static bool is_of_script(property which, uint32_t c) {
    const char *codes = which.with_extensions ? re_script_extensions(c) : NULL;
    if (!codes)
        return uc_is_script(c, which.script);
    for (char code[5] = ""; *codes; codes += 4 + (codes[4] == ' '))
        if (find_script(memcpy(code, codes, 4)) == which.script)
            return true;
    return false;
}

static bool has_property(property which, uint32_t c) {
    return which.test     ? which.test(c)
           : which.script ? is_of_script(which, c)
                          : uc_is_general_category_withtable(c, which.categories);
}

/* Past the fourth plane, only the tags and the last two of each plane differ from their
 * neighbours. */
static uint32_t next_that_may_differ(uint32_t c) {
    bool uniform = c >= 0x40000 && (c < 0xE0000 || c > 0xE0FFF) && (c & 0xFFFF) < 0xFFFE;
    return uniform ? (c & ~0xFFFFu) | 0xFFFE : c + 1;
}

static re_set members_of(re_scratch *scratch, property which) {
    re_set set = {0};
    for (uint32_t c = 0; c <= RE_LAST_CODE_POINT; c = next_that_may_differ(c)) {
        uint32_t low = c;
        while (c <= RE_LAST_CODE_POINT && has_property(which, c))
            c = next_that_may_differ(c);
        if (c > low)
            re_add_range(scratch, &set, low, c - 1);
    }
    return set;
}

static struct re_kept_property *kept_property(re_scratch *scratch, re_tables *tables,
                                              property which) {
    for (size_t i = 0; i < RE_KEPT_PROPERTIES; i++) {
        struct re_kept_property *kept = tables->properties[i];
        if (kept && kept->which.test == which.test && kept->which.script == which.script &&
            kept->which.categories == which.categories &&
            kept->which.with_extensions == which.with_extensions)
            return kept;
    }
    re_set set = members_of(scratch, which);
    struct re_kept_property *kept = held_alloc(sizeof *kept + set.count * sizeof(re_range));
    if (!kept)
        re_fail(scratch, RE_NO_MEMORY);
    *kept = (struct re_kept_property){which, set.count};
    for (size_t i = 0; i < set.count; i++)
        kept->ranges[i] = set.ranges[i];
    size_t oldest = tables->next_property++ % RE_KEPT_PROPERTIES;
    held_free(tables->properties[oldest]);
    return tables->properties[oldest] = kept;
}

bool re_property_set(re_scratch *scratch, re_tables *tables, const char *name, const char *value,
                     re_set *set) {
    property which = find_property(name, value);
    if (!which.test && !which.categories && !which.script)
        return false;
    if (tables) {
        struct re_kept_property *kept = kept_property(scratch, tables, which);
        re_add_set(scratch, set, (re_set){kept->ranges, kept->count, kept->count});
    }
    return true;
}
