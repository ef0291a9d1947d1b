; The Windows installer, for NSIS 3. build.py defines VERSION, BUNDLE (a folder) and SETUP (the file to write).
; It installs for the current user, since a planner seldom has an administrator's rights.

Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include MUI2.nsh
!include x64.nsh

!define WINDOW "$INSTDIR\linewright-window.exe"
!define COMMANDS "$INSTDIR\linewright.exe"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Linewright"

Name "Linewright"
OutFile "${SETUP}"
InstallDir "$LOCALAPPDATA\Programs\Linewright"

!define MUI_ICON "..\resources\icons\linewright.ico"
!define MUI_UNICON "${MUI_ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
; The installer takes Windows' display language, or else the first.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE German
!insertmacro MUI_LANGUAGE Spanish
!insertmacro MUI_LANGUAGE PortugueseBR
!insertmacro MUI_LANGUAGE SimpChinese

LangString Running ${LANG_ENGLISH} "Linewright is running. Save your work, close it, and click Retry."
LangString Running ${LANG_GERMAN} "Linewright läuft noch. Speichern Sie Ihre Arbeit, schließen Sie Linewright und klicken Sie auf Wiederholen."
LangString Running ${LANG_SPANISH} "Linewright está abierto. Guarde su trabajo, cierre el programa y haga clic en Reintentar."
LangString Running ${LANG_PORTUGUESEBR} "O Linewright está aberto. Salve seu trabalho, feche o programa e clique em Repetir."
LangString Running ${LANG_SIMPCHINESE} "Linewright 正在运行。请保存工作并关闭它，然后单击“重试”。"
LangString Unchanged ${LANG_ENGLISH} "Linewright is running, so nothing was changed."
LangString Unchanged ${LANG_GERMAN} "Linewright läuft noch, daher wurde nichts geändert."
LangString Unchanged ${LANG_SPANISH} "Linewright está abierto, así que no se ha cambiado nada."
LangString Unchanged ${LANG_PORTUGUESEBR} "O Linewright está aberto, por isso nada foi alterado."
LangString Unchanged ${LANG_SIMPCHINESE} "Linewright 正在运行，因此未做任何更改。"

; Windows does not let a running program be opened for writing. This changes nothing in the file.
!macro WaitUntilClosed PROGRAM
    ${DoWhile} ${FileExists} "${PROGRAM}"
        ClearErrors
        FileOpen $0 "${PROGRAM}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${ExitDo}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDCANCEL`
            Abort "$(Unchanged)"
        ${EndIf}
    ${Loop}
!macroend

; Only what the installer wrote. Projects, settings and recovery copies stay.
!macro RemoveProgram
    !insertmacro WaitUntilClosed "${WINDOW}"
    !insertmacro WaitUntilClosed "${COMMANDS}"
    Delete "${WINDOW}"
    Delete "${COMMANDS}"
    RMDir /r "$INSTDIR\_internal"
    Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
!macroend

Function .onInit
    ${IfNot} ${RunningX64}
        MessageBox MB_ICONSTOP "Linewright needs 64-bit Windows." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Section
    !insertmacro RemoveProgram  ; An older version's libraries must not mix with these.
    SetOutPath "$INSTDIR"
    File /r "${BUNDLE}\*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\Linewright.lnk" "${WINDOW}"
    WriteRegStr HKCU "${LISTING}" DisplayName "Linewright"
    WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${LISTING}" DisplayIcon "${WINDOW}"
    WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegDWORD HKCU "${LISTING}" NoModify 1
    WriteRegDWORD HKCU "${LISTING}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro RemoveProgram
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Linewright.lnk"
    DeleteRegKey HKCU "${LISTING}"
SectionEnd
