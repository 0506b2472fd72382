; The installer, for one user and without an administrator. build.py defines the names in capitals
; that are not defined here.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor ${COMPRESSOR}
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define NAME "Ridesharing"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\${NAME}"
!define WINDOW_LINK "$SMPROGRAMS\${NAME}.lnk"
!define PROMPT_LINK "$SMPROGRAMS\${NAME} command prompt.lnk"
!define /math LONGEST_FOLDER 258 - ${LONGEST_PATH}

; The exit statuses, beside NSIS's own 1 and 2.
!define IN_USE 3
!define BAD_FOLDER 4
!define OLD_WINDOWS 5

Name "${NAME} ${VERSION}"
BrandingText " "
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "See NOTICES.txt"

!define MUI_ICON "${BUNDLE}/ridesharing.ico"
!define MUI_UNICON "${BUNDLE}/ridesharing.ico"
!define MUI_DIRECTORYPAGE_TEXT_TOP "${NAME} is installed for you alone, and needs no \
  administrator. It replaces any other version, and keeps your files and settings."
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "Open ${NAME}"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenWindow
!define MUI_UNCONFIRMPAGE_TEXT_TOP "${NAME} will be removed. Your own files stay, even those in \
  this folder, and so do your settings."
!define MUI_PAGE_CUSTOMFUNCTION_LEAVE CheckFolder
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; On leaving a page, Abort stays on that page. Anywhere else it ends the installer.
!macro Refuse status message
  MessageBox MB_OK|MB_ICONSTOP "${message}" /SD IDOK
  SetErrorLevel ${status}
  Abort
!macroend

; Windows lets nobody write to a library that a program has loaded.
!macro WaitUntilClosed folder
  ${DoWhile} ${FileExists} "${folder}\python\python312.dll"
    ClearErrors
    FileOpen $R0 "${folder}\python\python312.dll" a
    ${IfNot} ${Errors}
      FileClose $R0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
      "${NAME} is running. Save your work and close it, then choose Retry." /SD IDCANCEL IDCANCEL`
      SetErrorLevel ${IN_USE}
      Quit
    ${EndIf}
  ${Loop}
!macroend

Var Previous ; the folder of the version that is installed already, if any

Function .onInit
  ${IfNot} ${AtLeastWin10}
    !insertmacro Refuse ${OLD_WINDOWS} "${NAME} needs Windows 10 or later."
  ${EndIf}
  ReadRegStr $Previous HKCU "${ENTRY}" InstallLocation
FunctionEnd

Function CheckFolder
  StrLen $0 $INSTDIR
  ${If} $0 > ${LONGEST_FOLDER}
    !insertmacro Refuse ${BAD_FOLDER} \
      "The path $INSTDIR has $0 characters. Choose one with ${LONGEST_FOLDER} or fewer."
  ${EndIf}
  ${If} $INSTDIR != $Previous
  ${AndIf} ${FileExists} "$INSTDIR\python\python.exe"
    !insertmacro Refuse ${BAD_FOLDER} \
      "$INSTDIR holds another Python, which would be overwritten. Choose another folder."
  ${EndIf}
  CreateDirectory $INSTDIR
  ClearErrors
  GetTempFileName $0 $INSTDIR
  ${If} ${Errors}
    !insertmacro Refuse ${BAD_FOLDER} \
      "You are not allowed to write in $INSTDIR. Choose another folder."
  ${EndIf}
  Delete $0
FunctionEnd

; Only the other version's own uninstaller knows which files are its own.
Function RemovePrevious
  ${If} $Previous != ""
  ${AndIf} ${FileExists} "$Previous\uninstall.exe"
    !insertmacro WaitUntilClosed $Previous
    DetailPrint "Removing the version in $Previous"
    ExecWait '"$Previous\uninstall.exe" /S _?=$Previous'
    Delete "$Previous\uninstall.exe"
    RMDir $Previous
  ${EndIf}
FunctionEnd

Function OpenWindow
  ExecShell open "${WINDOW_LINK}"
FunctionEnd

Section
  Call CheckFolder ; A silent installation has no pages.
  SetErrorLevel -1 ; Forget any folder that was refused on the way here.
  Call RemovePrevious

  ; These come first, so that an installation that is cut short can be removed or repeated.
  SetOutPath $INSTDIR
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${ENTRY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\ridesharing.ico"
  WriteRegStr HKCU "${ENTRY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1

  DetailPrint "Copying the files"
  SetDetailsPrint textonly
  File /r "${BUNDLE}/*"
  SetDetailsPrint both

  ; The shortcuts start in this folder. The window's names Python itself and not the launcher,
  ; since the taskbar takes its icon from the shortcut of the process that owns the window.
  SetOutPath $DOCUMENTS
  CreateShortcut "${WINDOW_LINK}" "$INSTDIR\python\pythonw.exe" "-m ridesharing_gui" \
    "$INSTDIR\ridesharing.ico" 0 SW_SHOWNORMAL "" "Plan shared rides"
  CreateShortcut "${PROMPT_LINK}" "$INSTDIR\ridesharing-prompt.cmd" "" \
    "$SYSDIR\cmd.exe" 0 SW_SHOWNORMAL "" "Run the ridesharing command"
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed $INSTDIR
  SetDetailsPrint textonly
  !include /CHARSET=UTF8 "${REMOVALS}"
  Delete "${WINDOW_LINK}"
  Delete "${PROMPT_LINK}"
  DeleteRegKey HKCU "${ENTRY}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR ; Without /r, it removes only an empty folder.
SectionEnd
