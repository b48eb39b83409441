Option Explicit
#Const App = "Microsoft Excel"
' The calls have the form that xlwings expects, and a test holds them to it.
' They pass ThisWorkbook, because xlwings runs any Python that it finds on the sheets of the workbook passed.

Function CUT_BARS(demand, stock, Optional kerf)
    If (Not Application.CommandBars("Standard").Controls(1).Enabled) Then Exit Function
    #If App = "Microsoft Excel" Then
        If TypeOf Application.Caller Is Range Then On Error GoTo failed
        CUT_BARS = XLPy.CallUDF("xl_cutting.excel.functions", "CUT_BARS", Array(demand, stock, kerf), ThisWorkbook, Application.Caller)
        Exit Function
    #Else
        CUT_BARS = XLPy.CallUDF("xl_cutting.excel.functions", "CUT_BARS", Array(demand, stock, kerf))
        Exit Function
    #End If
failed:
    CUT_BARS = Err.Description
End Function

Function CUT_PLAN(demand, stock, Optional kerf)
    If (Not Application.CommandBars("Standard").Controls(1).Enabled) Then Exit Function
    #If App = "Microsoft Excel" Then
        If TypeOf Application.Caller Is Range Then On Error GoTo failed
        CUT_PLAN = XLPy.CallUDF("xl_cutting.excel.functions", "CUT_PLAN", Array(demand, stock, kerf), ThisWorkbook, Application.Caller)
        Exit Function
    #Else
        CUT_PLAN = XLPy.CallUDF("xl_cutting.excel.functions", "CUT_PLAN", Array(demand, stock, kerf))
        Exit Function
    #End If
failed:
    CUT_PLAN = Err.Description
End Function

Function CUT_RESIDUE(demand, stock, Optional kerf)
    If (Not Application.CommandBars("Standard").Controls(1).Enabled) Then Exit Function
    #If App = "Microsoft Excel" Then
        If TypeOf Application.Caller Is Range Then On Error GoTo failed
        CUT_RESIDUE = XLPy.CallUDF("xl_cutting.excel.functions", "CUT_RESIDUE", Array(demand, stock, kerf), ThisWorkbook, Application.Caller)
        Exit Function
    #Else
        CUT_RESIDUE = XLPy.CallUDF("xl_cutting.excel.functions", "CUT_RESIDUE", Array(demand, stock, kerf))
        Exit Function
    #End If
failed:
    CUT_RESIDUE = Err.Description
End Function
